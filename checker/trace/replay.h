// Follows given steps on the plain interpreter, and records what happens.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/terms/trace.h"
#include "checker/trace/run.h"
#include "frontend/simulate/schedule.h"

namespace plateau::checker {

// The part of a step that other machines can see. Payloads are left out: a fix may change them.
struct Operation {
  std::string action;
  std::string event;
  std::string target;
};

struct Script {
  frontend::Schedule schedule;
  std::vector<Operation> operations;  // What each step did when it was recorded; may be empty.
};

struct Replay {
  Trace trace;                        // Up to the failure, or up to the step that does not fit.
  std::optional<std::string> misfit;  // Why the next step does not fit the program.
};

// Throws engine::OutOfBudget.
Replay replay(const Subject& subject, const Script& script, const engine::Budget& budget);

}  // namespace plateau::checker
