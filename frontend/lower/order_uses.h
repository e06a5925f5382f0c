// Where a program fills and walks its sets and maps.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

// By the static type of the set or map.
struct OrderUses {
  std::set<TypeIndex> walked;  // By `foreach`, an index, `keys` or `values`.
  std::map<TypeIndex, std::vector<Address>> insertions;
};

}  // namespace plateau::frontend
