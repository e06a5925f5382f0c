// Decides which sets and maps must remember the order of their insertions. The others stay sorted,
// so that the same entries are the same state however they arrived.
#pragma once

#include "frontend/bytecode/code.h"
#include "frontend/lower/order_uses.h"

namespace plateau::frontend {

void keep_insertion_order(Code& code, const OrderUses& uses);

}  // namespace plateau::frontend
