// Reads findings off the automata that a search has built. See ProgramModel for what each means.
#pragma once

#include <string>
#include <vector>

#include "frontend/automata/automata.h"
#include "frontend/automata/findings.h"

namespace plateau::frontend {

std::vector<Warning> find_warnings(const Automata& automata);
Vacuity find_vacuity(const Automata& automata);

// Adds what the automata of the blurred code have met.
void add_blurred_coverage(Coverage& coverage, const Automata& blurred);
// Those that decide nothing, as Machine.variable.
std::vector<std::string> find_dropped_variables(const Code& code);

// One line, to follow the machine's name: its state and place, and what is live.
std::string describe_state(const Code& code, const MachineState& state);

// A variable, or a local that the program names, and what it holds.
struct NamedValue {
  const Variable* declaration = nullptr;
  const FunctionCode* function = nullptr;  // Null for a variable of the machine.
  const Value* value = nullptr;
};

// Those of a decoded state that are not null, which is what dead ones are.
std::vector<NamedValue> named_values(const Code& code, const MachineState& state);

}  // namespace plateau::frontend
