#include "engine/store/repack.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "engine/concurrent/parallel.h"

namespace plateau::engine {
namespace {

// A large table is rebuilt nearly full, since it has to share memory with the dense array.
std::size_t capacity_after_repack(std::size_t capacity, std::size_t size) {
  constexpr std::size_t kLarge = 2'000'000;
  return std::min(capacity, std::max(kLarge, size + size / 5));
}

}  // namespace

Repack::Repack(KeySet& set, std::size_t size, Budget& budget)
    : budget_(budget),
      capacity_(capacity_after_repack(set.capacity(), size)),
      memory_((size + 1) * sizeof(Key)),
      keys_(static_cast<Key*>(memory_.data()), size) {
  budget.reserve(keys_.size_bytes());
  std::atomic<std::size_t> used = 0;
  parallel_for(set.part_count(), [&](std::size_t index, std::size_t) {
    set.drain_part<4096>(index, [&](std::span<const Key> keys) {
      std::copy(keys.begin(), keys.end(), keys_.data() + used.fetch_add(keys.size()));
    });
  });
}

bool Repack::fill(KeySet& set, const KeyConverter& convert,
                  const std::function<bool()>& make_room) const {
  set = KeySet(capacity_, set.salt());
  for (Shards shards = make_shards({keys_});;) {
    std::atomic<bool> fits = true;
    for_each_shard(shards, [&](std::span<const Key>& shard, std::size_t) {
      budget_.check();
      if (shard.empty() || !fits) return;
      const KeyConverter recode = convert;
      std::vector<Key> batch(shard.begin(), shard.end());
      if (recode(batch)) {
        set.insert(batch);
        shard = {};
      } else {
        fits = false;
      }
    });
    if (fits) return true;
    if (!make_room()) return false;
  }
}

void convert_list(KeyList& list, const KeyConverter& convert) {
  parallel_for(list.blocks().size(), [&](std::size_t index, std::size_t) {
    const KeyConverter recode = convert;
    recode(list.blocks()[index]);
  });
}

}  // namespace plateau::engine
