// Grows a vector or one of Abseil's flat tables, if it is full, only after asking the MemoryGate.
#pragma once

#include <vector>

#include "support/system/memory_gate.h"

namespace plateau {

template <class FlatTable>
void make_room_for_one(FlatTable& table) {
  if (table.size() < table.capacity() - table.capacity() / 8) return;
  const MemoryClaim claim(2 * table.capacity() * (sizeof(typename FlatTable::value_type) + 1));
  table.reserve(table.size() + 1);
}

// Only the part that is copied becomes resident at once.
template <class Item>
void make_room_for_one(std::vector<Item>& list) {
  if (list.size() < list.capacity()) return;
  const MemoryClaim claim(list.size() * sizeof(Item));
  list.reserve(2 * list.size() + 1);
}

}  // namespace plateau
