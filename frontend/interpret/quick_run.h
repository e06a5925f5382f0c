// Runs quiet instructions several times faster than the Interpreter, and skips the regions that
// this thread has run before on the same inputs. What is live afterwards, a failure and the work
// counted are those of the Interpreter, whatever was cached.
#pragma once

#include <cstdint>

#include "frontend/interpret/coverage.h"
#include "frontend/interpret/machine_state.h"
#include "frontend/interpret/quick_code.h"

namespace plateau::frontend {

struct QuickRun {
  // Up to an instruction that rests, fails, moves the state machine or leaves the last frame, or to
  // a call or loop that comes after `last_work`.
  void run();

  const Code& code;
  QuickCode& quick;
  Coverage* coverage;
  ValueRules* rules;  // If they are watching.
  MachineState& state;
  std::uint64_t& work;
  std::uint64_t last_work;
  bool ignores_sharing;  // See Evaluator.
};

}  // namespace plateau::frontend
