#include "engine/store/state_store.h"

#include <algorithm>
#include <array>
#include <cmath>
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
      set_(kFirstCapacity, new_salt(), kKeyMark, pace.budget),
      layout_(std::move(cell_counts), set_, pace.budget) {
  for (Inlet& inlet : inlets_) hold(inlet.fresh);
}

void StateStore::for_each_run(
    const std::function<void(std::span<const Key>, std::size_t worker)>& body) const {
  parallel_for(set_.block_count(), [&](std::size_t block, std::size_t worker) {
    std::vector<Key> run;
    set_.append_block(block, run);
    body(run, worker);
  });
}

KeyList StateStore::keys(std::size_t piece, std::size_t pieces) const {
  pace_.budget.reserve(size_ / pieces * sizeof(Key));
  const std::size_t first = set_.block_count() * piece / pieces;
  PerWorker<KeyList> copies;
  parallel_for((set_.block_count() * (piece + 1) / pieces) - first,
               [&](std::size_t index, std::size_t worker) {
                 std::vector<Key> run;
                 set_.append_block(first + index, run);
                 copies[worker].append(run);
               });
  KeyList all;
  for (KeyList& copy : copies) all.take(copy);
  return all;
}

void StateStore::take_fresh(KeyList& into) {
  for (Inlet& inlet : inlets_) into.take(inlet.fresh);
}

void StateStore::add(std::span<const Cell> state) {
  while (codec().encode(state) == kMisfit) layout_.make_room(size_);
  start_slice();
  inlets_[0].batch.keys.push_back(codec().encode(state));
  flush(inlets_[0]);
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
  const auto workers = static_cast<std::int64_t>(worker_count());
  grant_ = std::min(room / (8 * workers), kLargestGrant);
  // Else all would ask for their first grant at the same moment.
  for (Inlet& inlet : inlets_) inlet.credit = grant_;
  room_.store(room - (workers * grant_), std::memory_order_relaxed);
  interruptions_.store(0, std::memory_order_relaxed);
  slice_end_ = Clock::now() + kSlice;
}

// Without room, the batch stays in the inlet for settle_batches().
void StateStore::flush(Inlet& inlet) {
  const auto needed = static_cast<std::int64_t>(inlet.batch.keys.size());
  if (inlet.credit < needed) {
    const std::int64_t wanted = std::max(needed, grant_);
    if (room_.fetch_sub(wanted, std::memory_order_relaxed) < wanted) {
      interrupt(kSetFull);
      return;
    }
    inlet.credit += wanted;
  }
  insert_batch(inlet);
  if (!inlet.refused.empty()) interrupt(kKeyRefused);
  constexpr std::uint32_t kFlushesPerLookAtClock = 4;
  if (++inlet.flushes % kFlushesPerLookAtClock == 0 && Clock::now() > slice_end_) {
    interrupt(kSliceOver);
  }
}

void StateStore::insert_batch(Inlet& inlet) {
  auto& [keys, notes] = inlet.batch;
  std::vector<std::uint32_t>& indexes = inlet.fresh_indexes;
  indexes.resize(std::max(indexes.size(), keys.size()));
  const std::size_t inserted = set_.insert(keys, inlet.refused, indexes.data());
  for (std::size_t done = 0; remembers_fresh_ && done < inserted; done += kMaxRows) {
    const std::size_t count = std::min(kMaxRows, inserted - done);
    const std::size_t noted = notes.empty() ? 0 : count;
    std::array<Key, kMaxRows> fresh_keys;
    std::array<Note, kMaxRows> fresh_notes;
    for (std::size_t at = 0; at < count; ++at) fresh_keys[at] = keys[indexes[done + at]];
    for (std::size_t at = 0; at < noted; ++at) fresh_notes[at] = notes[indexes[done + at]];
    inlet.fresh.append({fresh_keys.data(), count}, {fresh_notes.data(), noted});
  }
  keys.clear();
  notes.clear();
  inlet.inserted += inserted;
  inlet.credit -= static_cast<std::int64_t>(inserted);
}

void StateStore::settle_batches() {
  std::size_t waiting = 0;
  for (Inlet& inlet : inlets_) {
    size_ += std::exchange(inlet.inserted, 0);
    waiting += inlet.batch.keys.size() + inlet.refused.size();
  }
  if (waiting == 0) return;
  std::vector<Key> keys;
  for (Inlet& inlet : inlets_) {
    for (std::vector<Key>* list : {&inlet.batch.keys, &inlet.refused}) {
      keys.insert(keys.end(), list->begin(), list->end());
      list->clear();
    }
    inlet.batch.notes.clear();
  }
  // A set that is too narrow grows as well if it would soon have to.
  const bool is_full = (interruptions_.load(std::memory_order_relaxed) & kSetFull) != 0 ||
                       set_.note_bits_of(keys) || size_ + waiting > set_.capacity() / 8 * 7;
  const std::size_t capacity = is_full ? next_capacity(set_.capacity()) : set_.capacity();
  // Ids grow with the set, and each new bit of theirs would cost a rebuild of its own.
  const Key coming = codec().bits_of_ids(
      std::sqrt(static_cast<double>(capacity) / static_cast<double>(size_ + waiting)));
  set_.note_bits_of({&coming, 1});
  keys = set_.rebuild(std::max(capacity, size_ + waiting), std::move(keys), pace_.budget);
  size_ += keys.size();
  if (remembers_fresh_) inlets_[0].fresh.append(keys);
}

}  // namespace plateau::engine
