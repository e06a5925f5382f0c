// Grows one of Abseil's flat tables, if it is full, only after asking the MemoryGate.
#pragma once

#include "support/system/memory_gate.h"

namespace plateau {

template <class FlatTable>
void make_room_for_one(FlatTable& table) {
  if (table.size() < table.capacity() - table.capacity() / 8) return;
  const MemoryClaim claim(2 * table.capacity() * (sizeof(typename FlatTable::value_type) + 1));
  table.reserve(table.size() + 1);
}

}  // namespace plateau
