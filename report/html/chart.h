#pragma once

#include <string>

#include "cli/trace/trace.h"

namespace plateau::cli {

// The frame and the data of a message sequence chart, which chart.js draws.
std::string chart_html(const Trace& trace);

}  // namespace plateau::cli
