#pragma once

#include <string>

#include "checker/terms/trace.h"

namespace plateau::report {

// The frame and the data of a message sequence chart, which chart.js draws.
std::string chart_html(const checker::Trace& trace);

}  // namespace plateau::report
