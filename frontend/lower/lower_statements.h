// Statements to instructions.
#pragma once

#include "frontend/code/emitter.h"

namespace plateau::frontend {

void lower_function(MachineContext& context, FunctionIndex function);

}  // namespace plateau::frontend
