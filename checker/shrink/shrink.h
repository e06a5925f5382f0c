// Makes a failing run shorter and its choices smaller, in the manner of delta debugging, and then
// its queues shorter.
#pragma once

#include <cstdint>

#include "checker/trace/run.h"
#include "frontend/simulate/schedule.h"

namespace plateau::checker {

// The result fails at the same place and in the same way. It goes on while it gains, and the longer
// the more steps it took to find the run. If the budget is stopped, the result is the best so far.
frontend::Schedule shrink(const Subject& subject, frontend::Schedule failing,
                          std::uint64_t steps_to_find, const engine::Budget& budget);

}  // namespace plateau::checker
