// Values and states as text.
#pragma once

#include <string>

#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

// For reports: as in P source, cut short if very long.
std::string show(const Code& code, const Value& value);

// For `format` and `print`: a string is itself, an enum's element is its number, and a bool is
// True or False, as in P's own runtime.
void append_formatted(std::string& out, const Code& code, const Value& value);

// Nothing for an event without a payload.
std::string show_payload(const Code& code, const Value& payload);

// The current state, after those that it was pushed on.
std::string show_states(const Code& code, const MachineState& state);

// Why the run must not end in this state.
Failure unfinished(const Code& code, const MachineState& state);

}  // namespace plateau::frontend
