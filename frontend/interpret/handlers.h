// What a waiting machine does with an event.
#pragma once

#include <cstdint>

#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

struct Reaction {
  enum class Kind : std::uint8_t {
    Defer,
    Ignore,
    Resume,  // In a case of `receive`, at `target`.
    Run,     // The driver `target`.
    Unwind,  // Leaves the current state, then halts or tries the state below.
    Unhandled,
  };

  Kind kind = Kind::Defer;
  std::uint32_t target = 0;
  Position position;
};

// By the handlers of the machine's states, whatever it is running.
Reaction reaction_of_states(const Code& code, const MachineState& state, EventIndex event);

// To an event that no state defers, or that is raised all the same.
Reaction reaction_to_unhandled(const Code& code, const MachineState& state, EventIndex event);

// The rest is for a waiting machine, and looks at none of its slots.
Reaction reaction(const Code& code, const MachineState& state, EventIndex event);
bool accepts(const Code& code, const MachineState& state, EventIndex event);
bool has_null_step(const Code& code, const MachineState& state);

}  // namespace plateau::frontend
