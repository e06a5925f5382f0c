// Makes a failing run shorter and its choices smaller, in the manner of delta debugging, and then
// its queues shorter.
#pragma once

#include "cli/trace/run.h"
#include "frontend/run/schedule.h"

namespace plateau::cli {

// The result fails at the same place and in the same way. The effort is bounded; if the budget is
// stopped sooner, the result is the best so far.
frontend::Schedule shrink(const Subject& subject, frontend::Schedule failing,
                          const engine::Budget& budget);

}  // namespace plateau::cli
