// Follows given steps on the plain interpreter, and records what happens.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/terms/trace.h"
#include "checker/trace/run.h"
#include "checker/trace/script.h"
#include "frontend/simulate/schedule.h"

namespace plateau::checker {

struct Replay {
  Trace trace;                        // Up to the failure, or up to the step that does not fit.
  std::optional<std::string> misfit;  // Why the next step does not fit the program.
};

// Throws engine::OutOfBudget.
Replay replay(const Subject& subject, const Script& script, const engine::Budget& budget);

}  // namespace plateau::checker
