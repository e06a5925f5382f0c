// Moves a set of keys from one codec to a wider one, in parallel.
#pragma once

#include <cstddef>
#include <span>

#include "engine/budget.h"
#include "engine/concurrent/key_set.h"
#include "engine/concurrent/page_buffer.h"
#include "engine/store/key_list.h"
#include "engine/store/state_codec.h"

namespace plateau::engine {

// Throws LimitReached below StateCodec::kMinFanout.
int narrower_fanout(int fanout);

class Repack {
 public:
  // Empties the set into a dense array, so that the old table and the new are never both in memory.
  Repack(KeySet& set, std::size_t size, const StateCodec& codec, Budget& budget);

  // Makes the set anew under the codec. False if the codec has too few ids for its words.
  bool fill(KeySet& set, const StateCodec& wider) const;

  // In place. The keys must be in the set.
  void rewrite(KeyList& list, const StateCodec& wider) const;

 private:
  const StateCodec& codec_;
  Budget& budget_;
  std::size_t capacity_;
  PageBuffer memory_;
  std::span<Key> keys_;
};

}  // namespace plateau::engine
