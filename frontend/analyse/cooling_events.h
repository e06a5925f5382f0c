#pragma once

#include <string>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

// The events whose handlers in this state of a monitor have a way to a state that is not hot.
std::vector<std::string> find_cooling_events(const Code& code, const MachineCode& monitor,
                                             StateIndex state);

}  // namespace plateau::frontend
