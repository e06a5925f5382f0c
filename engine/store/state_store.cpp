#include "engine/store/state_store.h"

#include <algorithm>
#include <utility>

#include "engine/store/repack.h"

namespace plateau::engine {
namespace {

constexpr std::size_t kFirstCapacity = 384;
constexpr std::chrono::milliseconds kSlice{50};

// Small tables grow in leaps to save copying, large ones in steps to save memory.
std::size_t next_capacity(std::size_t capacity) {
  if (capacity < 100'000) return 4 * capacity;
  if (capacity < 3'000'000) return 2 * capacity;
  return capacity + capacity / 2;
}

}  // namespace

StateStore::StateStore(CellCounts cell_counts, Pace& pace)
    : cell_counts_(std::move(cell_counts)),
      pace_(pace),
      codec_(std::make_unique<StateCodec>(demands(), fanout_)),
      set_(kFirstCapacity) {
  for (Inlet& inlet : inlets_) inlet.set_ = &set_;
}

void StateStore::take_fresh(KeyList& into) {
  for (Inlet& inlet : inlets_) into.take(inlet.fresh_);
}

void StateStore::add(std::span<const Cell> state) {
  while (codec_->encode(state) == kMisfit) repack();
  inlets_[0].add(codec_->encode(state));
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
    if ((interruptions & kMisfitMet) != 0) repack();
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
  const auto needed = static_cast<std::int64_t>(inlet.batch_.size());
  if (inlet.credit_ < needed) {
    const std::int64_t wanted = std::max(needed, grant_);
    if (room_.fetch_sub(wanted, std::memory_order_relaxed) < wanted) {
      interrupt(kSetFull);
      return;
    }
    inlet.credit_ += wanted;
  }
  insert_batch(inlet);
  constexpr std::uint32_t kFlushesPerLookAtClock = 16;
  if (++inlet.flushes_ % kFlushesPerLookAtClock == 0 && Clock::now() > slice_end_) {
    interrupt(kSliceOver);
  }
}

void StateStore::insert_batch(Inlet& inlet) {
  const std::size_t inserted = set_.insert(inlet.batch_);
  if (remembers_fresh_) inlet.fresh_.append({inlet.batch_.data(), inserted});
  inlet.batch_.clear();
  inlet.inserted_ += inserted;
  inlet.credit_ -= static_cast<std::int64_t>(inserted);
}

void StateStore::settle_batches() {
  std::size_t waiting = 0;
  for (Inlet& inlet : inlets_) {
    size_ += std::exchange(inlet.inserted_, 0);
    waiting += inlet.batch_.size();
  }
  const bool full = (interruptions_.load(std::memory_order_relaxed) & kSetFull) != 0;
  if (full || size_ + waiting > set_.capacity()) grow(size_ + waiting);
  for (Inlet& inlet : inlets_) {
    insert_batch(inlet);
    size_ += std::exchange(inlet.inserted_, 0);
    inlet.credit_ = 0;
  }
}

void StateStore::grow(std::size_t needed) {
  const std::size_t capacity = std::max(next_capacity(set_.capacity()), needed);
  pace_.budget.reserve(KeySet::bytes_for(capacity) - KeySet::bytes_for(set_.capacity()));
  KeySet larger(capacity);
  parallel_for(set_.part_count(), [&](std::size_t part, std::size_t) {
    pace_.budget.check();
    set_.move_part(part, larger);
  });
  set_ = std::move(larger);
}

std::vector<CellDemand> StateStore::demands() {
  std::vector<CellDemand> demands = cell_counts_();
  const bool has_new_cells = demands.size() > last_demands_.size();
  last_demands_.resize(demands.size());
  for (CellDemand& demand : demands) {
    CellDemand& last = last_demands_[demand.slot];
    demand.locals.growing = demand.locals.count > last.locals.count;
    demand.queues.growing = demand.queues.count > last.queues.count;
    last = demand;
  }
  // A program that keeps creating machines gets cells in advance, or each would cost a repack.
  constexpr std::size_t kManyCells = 32;
  if (has_new_cells && demands.size() >= kManyCells) {
    constexpr CellDemand::Range kGuess = {16, true};
    const std::size_t total = demands.size() * 3 / 2;
    while (demands.size() < total) {
      demands.push_back({static_cast<Slot>(demands.size()), kGuess, kGuess});
    }
  }
  return demands;
}

void StateStore::repack() {
  const std::vector<CellDemand> wanted = demands();
  const Repack repack(set_, size_, *codec_, pace_.budget);
  for (bool too_few_ids = codec_->ran_out_of_ids();; too_few_ids = true) {
    if (too_few_ids) fanout_ = narrower_fanout(fanout_);
    auto wider = std::make_unique<StateCodec>(wanted, fanout_);
    if (!repack.fill(set_, *wider)) continue;
    for (KeyList* list : held_) repack.rewrite(*list, *wider);
    for (Inlet& inlet : inlets_) repack.rewrite(inlet.fresh_, *wider);
    codec_ = std::move(wider);
    return;
  }
}

}  // namespace plateau::engine
