// A trace as the .trace.json of P's checker, which the viewer of the Peasy extension draws.
#pragma once

#include "checker/terms/trace.h"
#include "support/text/sink.h"

namespace plateau::report {

void write_peasy_trace(const TextSink& out, const checker::Trace& trace);

}  // namespace plateau::report
