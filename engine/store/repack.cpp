#include "engine/store/repack.h"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>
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
  parallel_for(set.block_count(), [&](std::size_t block, std::size_t) {
    std::vector<Key> keys;
    set.append_block(block, keys);
    std::copy(keys.begin(), keys.end(), keys_.data() + used.fetch_add(keys.size()));
  });
  set = KeySet(0, set.salt(), kKeyMark, budget);
}

bool Repack::convert(const KeyConverter& forth, const std::function<bool()>& make_room,
                     const KeyConverter& undo) {
  const Shards shards = make_shards({keys_});
  const auto try_shard = [&](std::size_t index, const KeyConverter& converter) {
    budget_.check();
    const KeyConverter recode = converter;
    std::vector<Key> batch(shards[index].begin(), shards[index].end());
    if (!recode(batch)) return false;
    std::copy(batch.begin(), batch.end(), &keys_[shards[index].data() - keys_.data()]);
    return true;
  };
  std::vector<std::uint8_t> is_done(shards.size());
  for (bool has_room = true; has_room; has_room = make_room()) {
    std::atomic<bool> fits = true;
    parallel_for(shards.size(), [&](std::size_t index, std::size_t) {
      if (is_done[index] != 0 || !fits) return;
      is_done[index] = try_shard(index, forth);
      if (is_done[index] == 0) fits = false;
    });
    if (fits) return true;
  }
  parallel_for(shards.size(), [&](std::size_t index, std::size_t) {
    if (is_done[index] != 0) try_shard(index, undo);
  });
  return false;
}

void Repack::fill(KeySet& set) {
  Shards shards = make_shards({keys_});
  std::atomic<Key> used = kKeyMark;
  for_each_shard(shards, [&](std::span<const Key> shard, std::size_t) {
    used |= std::reduce(shard.begin(), shard.end(), Key{0}, std::bit_or{});
  });
  set = KeySet(capacity_, set.salt(), used, budget_);
  PerWorker<std::vector<Key>> refused;
  for_each_shard(shards, [&](std::span<const Key> shard, std::size_t worker) {
    budget_.check();
    set.insert(shard, refused[worker]);
  });
  std::vector<Key> rest;
  for (const std::vector<Key>& keys : refused) rest.insert(rest.end(), keys.begin(), keys.end());
  if (!rest.empty()) set.rebuild(capacity_ + (capacity_ / 8), std::move(rest), budget_);
}

void convert_lists(std::span<KeyList* const> lists, const KeyConverter& convert) {
  std::vector<std::span<Key>> blocks;
  for (KeyList* list : lists)
    blocks.insert(blocks.end(), list->blocks().begin(), list->blocks().end());
  parallel_for(blocks.size(), [&](std::size_t index, std::size_t) {
    const KeyConverter recode = convert;
    recode(blocks[index]);
  });
}

}  // namespace plateau::engine
