// The file of `sweep --junit`. It fails exactly where the sweep's exit code is 1 or 2.
#pragma once

#include <string>

#include "sweep/plan/plan.h"
#include "sweep/store/store.h"

namespace plateau::sweep {

// A case for each row, which passes if it is as expected, and a skipped one for each unfinished
// job.
std::string render_junit(const Plan& plan, const Store& store);

// One case, for a sweep that could not start or go on.
std::string render_junit_error(const std::string& configuration, const std::string& cause);

}  // namespace plateau::sweep
