#include "engine/store/repack.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "engine/limit_reached.h"
#include "engine/parallel.h"

namespace plateau::engine {
namespace {

class Recoder {
 public:
  Recoder(const StateCodec& from, const StateCodec& to)
      : from_(from), to_(to), values_(to.field_count()) {}

  Key operator()(Key key) {
    from_.decode(key, values_);
    return to_.encode(values_);
  }

 private:
  const StateCodec& from_;
  const StateCodec& to_;
  std::vector<std::uint32_t> values_;
};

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

bool Repack::fits(const StateCodec& wider) const {
  if (!wider.is_nested()) return true;
  std::atomic<bool> fits = true;
  Shards shards = make_shards({keys_});
  for_each_shard(shards, [&](std::span<const Key> shard, std::size_t) {
    budget_.check();
    if (!fits) return;
    Recoder recode(codec_, wider);
    if (std::any_of(shard.begin(), shard.end(), [&](Key key) { return recode(key) == kMisfit; })) {
      fits = false;
    }
  });
  return fits;
}

KeySet Repack::rewrite(const StateCodec& wider, std::span<KeyList* const> lists) const {
  std::vector<std::span<Key>> blocks;
  for (KeyList* list : lists)
    blocks.insert(blocks.end(), list->blocks().begin(), list->blocks().end());
  parallel_for(blocks.size(), [&](std::size_t index, std::size_t) {
    const std::span<Key> block = blocks[index];
    std::transform(block.begin(), block.end(), block.begin(), Recoder(codec_, wider));
  });

  KeySet set(capacity_);
  Shards shards = make_shards({keys_});
  for_each_shard(shards, [&](std::span<const Key> shard, std::size_t) {
    constexpr std::size_t kBatch = 64;
    budget_.check();
    Recoder recode(codec_, wider);
    std::vector<Key> batch;
    for (const Key key : shard) {
      set.prefetch(batch.emplace_back(recode(key)));
      if (batch.size() == kBatch) {
        set.insert(batch);
        batch.clear();
      }
    }
    set.insert(batch);
  });
  return set;
}

}  // namespace plateau::engine
