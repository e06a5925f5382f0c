#include "engine/store/state_store.h"

#include <algorithm>
#include <utility>

namespace plateau::engine {
namespace {

constexpr std::size_t kFirstCapacity = 384;
constexpr std::chrono::milliseconds kSlice{50};

// Small tables grow in leaps to save copying, large ones in steps to save memory.
std::size_t next_capacity(std::size_t capacity) {
  if (capacity < 100'000) return 4 * capacity;
  if (capacity < 5'000'000) return 2 * capacity;
  return capacity + capacity / 2;
}

std::uint64_t new_salt() {
  static std::atomic<std::uint64_t> stores = 0;
  return ++stores * 0x9E3779B97F4A7C15ULL;
}

}  // namespace

StateStore::StateStore(CellCounts cell_counts, Pace& pace)
    : pace_(pace),
      set_(kFirstCapacity, new_salt()),
      layout_(std::move(cell_counts), set_, pace.budget) {
  for (Inlet& inlet : inlets_) hold(inlet.fresh);
}

void StateStore::take_fresh(KeyList& into) {
  for (Inlet& inlet : inlets_) into.take(inlet.fresh);
}

void StateStore::add(std::span<const Cell> state) {
  while (codec().encode(state) == kMisfit) layout_.make_room(size_);
  start_slice();
  inlets_[0].batch.push_back(codec().encode(state));
  settle_batches();
}

void StateStore::run(Shards& sources, const Consume& consume) {
  while (!sources.empty()) {
    start_slice();
    for_each_shard(sources, [&](std::span<const Key>& shard, std::size_t worker) {
      if (!interrupted()) consume(shard, worker);
    });
    settle_batches();
    pace_.budget.check();
    const unsigned interruptions = interruptions_.load(std::memory_order_relaxed);
    if ((interruptions & kMisfitMet) != 0) layout_.make_room(size_);
    layout_.review(size_);
    std::erase_if(sources, [](std::span<const Key> shard) { return shard.empty(); });
    if (interruptions != 0) pace_.beat();
  }
}

void StateStore::start_slice() {
  constexpr std::int64_t kLargestGrant = 16384;
  const auto room = static_cast<std::int64_t>(set_.capacity() - size_);
  room_.store(room, std::memory_order_relaxed);
  grant_ = std::min(room / static_cast<std::int64_t>(8 * worker_count()), kLargestGrant);
  interruptions_.store(0, std::memory_order_relaxed);
  slice_end_ = Clock::now() + kSlice;
}

// Without room, the batch stays in the inlet for settle_batches().
void StateStore::flush(Inlet& inlet) {
  const auto needed = static_cast<std::int64_t>(inlet.batch.size());
  if (inlet.credit < needed) {
    const std::int64_t wanted = std::max(needed, grant_);
    if (room_.fetch_sub(wanted, std::memory_order_relaxed) < wanted) {
      interrupt(kSetFull);
      return;
    }
    inlet.credit += wanted;
  }
  insert_batch(inlet);
  constexpr std::uint32_t kFlushesPerLookAtClock = 4;
  if (++inlet.flushes % kFlushesPerLookAtClock == 0 && Clock::now() > slice_end_) {
    interrupt(kSliceOver);
  }
}

void StateStore::insert_batch(Inlet& inlet) {
  const std::size_t inserted = set_.insert(inlet.batch);
  if (remembers_fresh_) inlet.fresh.append({inlet.batch.data(), inserted});
  inlet.batch.clear();
  inlet.inserted += inserted;
  inlet.credit -= static_cast<std::int64_t>(inserted);
}

void StateStore::settle_batches() {
  std::size_t waiting = 0;
  for (Inlet& inlet : inlets_) {
    size_ += std::exchange(inlet.inserted, 0);
    waiting += inlet.batch.size();
  }
  const bool full = (interruptions_.load(std::memory_order_relaxed) & kSetFull) != 0;
  if (full || size_ + waiting > set_.capacity()) grow(size_ + waiting);
  for (Inlet& inlet : inlets_) {
    insert_batch(inlet);
    size_ += std::exchange(inlet.inserted, 0);
    inlet.credit = 0;
  }
}

void StateStore::grow(std::size_t needed) {
  const std::size_t capacity = std::max(next_capacity(set_.capacity()), needed);
  pace_.budget.reserve(KeySet::bytes_for(capacity) - KeySet::bytes_for(set_.capacity()));
  KeySet larger(capacity, set_.salt());
  std::vector<std::vector<Key>> outside(set_.part_count());
  parallel_for(outside.size(), [&](std::size_t part, std::size_t) {
    pace_.budget.check();
    outside[part] = set_.move_part(part, larger);
  });
  parallel_for(outside.size(),
               [&](std::size_t part, std::size_t) { larger.insert(outside[part]); });
  set_ = std::move(larger);
}

}  // namespace plateau::engine
