// A trace as the .trace.json of P's checker, which the viewer of the Peasy extension draws.
#pragma once

#include <string>

#include "checker/terms/trace.h"

namespace plateau::report {

std::string peasy_trace(const checker::Trace& trace);

}  // namespace plateau::report
