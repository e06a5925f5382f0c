// Statements to instructions.
#pragma once

#include "frontend/lower/emitter.h"

namespace plateau::frontend {

void lower_function(MachineContext& context, FunctionIndex function);

}  // namespace plateau::frontend
