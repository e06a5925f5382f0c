#include "engine/store/repack.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "engine/limit_reached.h"
#include "engine/parallel.h"
#include "engine/store/recoder.h"

namespace plateau::engine {
namespace {

// A large table is rebuilt nearly full, since it has to share memory with the dense array.
std::size_t capacity_after_repack(std::size_t capacity, std::size_t size) {
  constexpr std::size_t kLarge = 2'000'000;
  return std::min(capacity, std::max(kLarge, size + size / 5));
}

}  // namespace

int narrower_fanout(int fanout) {
  if (fanout == StateCodec::kMinFanout) {
    throw LimitReached{"one half of the machines has more than 2^31 joint states"};
  }
  return fanout - 1;
}

Repack::Repack(KeySet& set, std::size_t size, const StateCodec& codec, Budget& budget)
    : codec_(codec),
      budget_(budget),
      capacity_(capacity_after_repack(set.capacity(), size)),
      memory_((size + 1) * sizeof(Key)),
      keys_(static_cast<Key*>(memory_.data()), size) {
  budget.reserve(keys_.size_bytes());
  std::atomic<std::size_t> used = 0;
  parallel_for(set.part_count(), [&](std::size_t index, std::size_t) {
    const std::span<const Key> part = set.part(index);
    const std::size_t count = part.size() - std::count(part.begin(), part.end(), Key{0});
    std::remove_copy(part.begin(), part.end(), keys_.data() + used.fetch_add(count), Key{0});
    set.discard_part(index);
  });
}

bool Repack::fill(KeySet& set, const StateCodec& wider) const {
  set = KeySet(capacity_);
  std::atomic<bool> fits = true;
  Shards shards = make_shards({keys_});
  for_each_shard(shards, [&](std::span<const Key> shard, std::size_t) {
    constexpr std::size_t kBatch = 64;
    budget_.check();
    if (!fits) return;
    Recoder recode(codec_, wider);
    std::vector<Key> batch;
    for (const Key key : shard) {
      if (batch.emplace_back(recode(key)) == kMisfit) {
        fits = false;
        return;
      }
      set.prefetch(batch.back());
      if (batch.size() == kBatch) {
        set.insert(batch);
        batch.clear();
      }
    }
    set.insert(batch);
  });
  return fits;
}

void Repack::rewrite(KeyList& list, const StateCodec& wider) const {
  parallel_for(list.blocks().size(), [&](std::size_t index, std::size_t) {
    std::vector<Key>& block = list.blocks()[index];
    std::transform(block.begin(), block.end(), block.begin(), Recoder(codec_, wider));
  });
}

}  // namespace plateau::engine
