// Turns keys of one codec into keys of another, and can renumber the queues on the way.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "engine/store/state_codec.h"

namespace plateau::engine {

// One for each thread.
class Recoder {
 public:
  // `queue_maps` is by slot, and then by old queue.
  Recoder(const StateCodec& from, const StateCodec& to,
          std::span<const std::vector<QueueIndex>> queue_maps = {})
      : from_(from), to_(to), old_words_(from.node_count()), new_words_(to.node_count()) {
    for (Slot slot = 0; slot < from.slot_count(); ++slot) {
      routes_.push_back({from.place(slot), to.place(slot),
                         slot < queue_maps.size() ? queue_maps[slot].data() : nullptr});
    }
    is_flat_ = from.node_count() == 1 && to.node_count() == 1;
  }

  Key operator()(Key key) {
    std::uint32_t excess = 0;
    if (is_flat_) {
      Key word = kKeyMark;
      for (const Route& route : routes_) word |= route.carry(key, excess);
      return excess == 0 ? word : kMisfit;
    }
    from_.unpack(key, old_words_);
    std::fill(new_words_.begin(), new_words_.end(), kKeyMark);
    for (const Route& route : routes_) {
      new_words_[route.to.node] |= route.carry(old_words_[route.from.node], excess);
    }
    return excess == 0 ? to_.pack(new_words_) : kMisfit;
  }

 private:
  struct Route {
    Key carry(Key word, std::uint32_t& excess) const {
      Cell cell = from.get(word);
      if (queue_map != nullptr) cell.queue = queue_map[cell.queue];
      excess |= (cell.local & ~to.local.most) | (cell.queue & ~to.queue.most);
      return to.placed(cell);
    }

    StateCodec::Place from;
    StateCodec::Place to;
    const QueueIndex* queue_map;
  };

  const StateCodec& from_;
  const StateCodec& to_;
  std::vector<Route> routes_;
  std::vector<Key> old_words_;
  std::vector<Key> new_words_;
  bool is_flat_;
};

}  // namespace plateau::engine
