// An announcement lets no other machine move, so a loop of them is local code like any other.
#pragma once

#include "frontend/interpret/interpreter.h"

namespace plateau::frontend {

// Whether the machine only ever announces from here on, whatever it chooses. False if that cannot
// be told from a few hundred steps. The probe runs the reduced code.
bool announces_forever(Interpreter& probe, const MachineState& state);

}  // namespace plateau::frontend
