// The first pass: machines, statements and expressions to instructions.
#pragma once

#include "frontend/bytecode/code.h"
#include "frontend/lower/order_uses.h"

namespace plateau::frontend {

// Leaves Code::facts and Code::reduced empty.
Code lower(const Program& program, const Test& test, OrderUses& order_uses, engine::Budget& budget);

}  // namespace plateau::frontend
