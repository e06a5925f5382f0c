// Decides how a store's states are packed, and moves them when that changes.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "engine/concurrent/key_set.h"
#include "engine/store/repack.h"
#include "engine/store/state_codec.h"

namespace plateau::engine {

// Every cell, with the number of values it has so far. Neighbours should be related.
using CellCounts = std::function<std::vector<CellDemand>()>;

class Layout {
 public:
  Layout(CellCounts cell_counts, KeySet& set, Budget& budget);

  const StateCodec& codec() const { return *codec_; }

  // The keys in a held list must be in the set. They are rewritten in place with it.
  void hold(KeyList& list) { held_.push_back(&list); }

  // Both take the size of the set, and must not run beside any use of it or of the codec.
  // After a misfit.
  void make_room(std::uint64_t size);
  // Now and then: improves the layout while that still costs next to nothing.
  void review(std::uint64_t size);

 private:
  std::vector<CellDemand> demands() const;
  bool rebalance(std::uint64_t size);
  void try_other_grouping(std::uint64_t size);
  void lower_fanout();
  void change_codec(std::uint64_t size);

  CellCounts cell_counts_;
  KeySet& set_;
  Budget& budget_;
  std::vector<CellDemand> last_demands_;  // At the last change of codec, by slot.
  Shape shape_;
  std::unique_ptr<StateCodec> codec_;
  int reviews_ = 0;
  std::vector<KeyList*> held_;
};

}  // namespace plateau::engine
