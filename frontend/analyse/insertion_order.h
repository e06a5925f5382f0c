// Decides which sets and maps must remember the order of their insertions. The others stay sorted,
// so that the same entries are the same state however they arrived.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "frontend/code/code.h"

namespace plateau::frontend {

// By the static type of the set or map.
struct OrderUses {
  std::set<TypeIndex> walked;  // By `foreach`, an index, `keys` or `values`.
  std::map<TypeIndex, std::vector<Address>> insertions;
};

void keep_insertion_order(Code& code, const OrderUses& uses);

}  // namespace plateau::frontend
