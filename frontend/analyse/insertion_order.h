// Decides which collections must remember the order of their insertions. The others stay sorted,
// so that the same entries are the same state however they arrived.
#pragma once

#include <vector>

#include "frontend/analyse/value_flow.h"
#include "frontend/lower/order_uses.h"

namespace plateau::frontend {

// Keeps the order in every collection of a type that is walked. Saved traces count the alternatives
// of `choose(keys(m))` by this rule.
void keep_order_by_type(Code& code, const OrderUses& uses);

enum class OrderNeed : std::uint8_t {
  None,
  AsByType,  // It decides nothing, but numbers the alternatives of a choice.
  Decides,
};

// For each instruction of the sliced code, of the collection that it inserts into.
std::vector<OrderNeed> find_order_needs(const Code& sliced, ValueFlow& flow);

}  // namespace plateau::frontend
