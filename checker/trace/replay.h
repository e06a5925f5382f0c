// Follows given steps on the plain interpreter, and records what happens.
#pragma once

#include <functional>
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
  std::optional<std::string> limit;   // That the plain interpreter met, with its place.
};

// Is shown the end of a run that fits and has not failed.
using Epilogue = std::function<void(const frontend::Execution&, Replay&)>;

// For a run that fails although it met a limit.
std::string warning_of_reduced_trace(const std::string& limit);

// Does not check a claim of a trap.
// Past a limit, such as a log that has grown too large, the reduced code runs instead. It has the
// same runs and errors. Throws engine::OutOfBudget.
Replay replay(const Subject& subject, const Script& script, const engine::Budget& budget,
              const Epilogue& epilogue = {});

}  // namespace plateau::checker
