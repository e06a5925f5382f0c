// Makes a failing run shorter and its choices smaller, in the manner of delta debugging, and then
// its queues shorter.
#pragma once

#include "checker/trace/run.h"
#include "frontend/simulate/schedule.h"

namespace plateau::checker {

// The result fails at the same place and in the same way. The effort is bounded; if the budget is
// stopped sooner, the result is the best so far.
frontend::Schedule shrink(const Subject& subject, frontend::Schedule failing,
                          const engine::Budget& budget);

}  // namespace plateau::checker
