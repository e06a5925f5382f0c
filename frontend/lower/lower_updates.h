// Statements that change a variable, or a part of one, to instructions.
#pragma once

#include "frontend/lower/emitter.h"

namespace plateau::frontend {

void lower_assignment(Emitter& out, const Stmt& stmt);
void lower_insertion(Emitter& out, const Stmt& stmt);
void lower_removal(Emitter& out, const Stmt& stmt);

}  // namespace plateau::frontend
