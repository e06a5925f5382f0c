// Converts all keys of a set, in parallel, when their codec changes.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "engine/budget.h"
#include "engine/concurrent/key_set.h"
#include "engine/store/key_list.h"
#include "engine/store/state_codec.h"
#include "support/containers/page_buffer.h"

namespace plateau::engine {

class Repack {
 public:
  // Empties the set into a dense array, so that the old table and the new are never both in memory.
  Repack(KeySet& set, std::size_t size, Budget& budget);

  // Each task works with a copy of the converter. After a misfit it goes on if `make_room`
  // succeeds. If not, it takes the converted keys back with `undo`, and returns false.
  bool convert(const KeyConverter& forth, const std::function<bool()>& make_room = {},
               const KeyConverter& undo = {});
  // Makes the set anew.
  void fill(KeySet& set);

 private:
  Budget& budget_;
  std::size_t capacity_;
  PageBuffer memory_;
  std::span<Key> keys_;
};

// In place. The keys must be in a set that was filled with the same converter.
void convert_lists(std::span<KeyList* const> lists, const KeyConverter& convert);

}  // namespace plateau::engine
