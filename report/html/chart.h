#pragma once

#include "checker/terms/trace.h"
#include "support/text/sink.h"

namespace plateau::report {

// The frame and the data of a message sequence chart, which chart.js draws.
void write_chart(const TextSink& out, const checker::Trace& trace);

}  // namespace plateau::report
