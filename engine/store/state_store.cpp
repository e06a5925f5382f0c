#include "engine/store/state_store.h"

#include <algorithm>
#include <utility>

#include "engine/limit_reached.h"
#include "engine/store/recoder.h"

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

// A program that keeps creating machines would otherwise pay a repack for each.
void add_cells_in_advance(std::vector<CellDemand>& demands) {
  constexpr std::size_t kManyCells = 32;
  constexpr CellDemand::Range kGuess = {16, true};
  const std::size_t total = demands.size() >= kManyCells ? demands.size() * 3 / 2 : 0;
  while (demands.size() < total) {
    demands.push_back({static_cast<Slot>(demands.size()), kGuess, kGuess});
  }
}

}  // namespace

StateStore::StateStore(CellCounts cell_counts, Pace& pace)
    : cell_counts_(std::move(cell_counts)),
      pace_(pace),
      codec_(std::make_unique<StateCodec>(demands(), fanout_)),
      set_(kFirstCapacity, new_salt()) {}

void StateStore::take_fresh(KeyList& into) {
  for (Inlet& inlet : inlets_) into.take(inlet.fresh);
}

void StateStore::add(std::span<const Cell> state) {
  while (codec_->encode(state) == kMisfit) make_room();
  start_slice();
  inlets_[0].batch.push_back(codec_->encode(state));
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
    if ((interruptions & kMisfitMet) != 0) make_room();
    review_layout();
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

std::vector<CellDemand> StateStore::demands() const {
  std::vector<CellDemand> demands = cell_counts_();
  for (CellDemand& demand : demands) {
    const CellDemand last =
        demand.slot < last_demands_.size() ? last_demands_[demand.slot] : CellDemand{};
    demand.locals.growing = demand.locals.count > last.locals.count;
    demand.queues.growing = demand.queues.count > last.queues.count;
  }
  return demands;
}

// From the cheapest way to the dearest.
void StateStore::make_room() {
  if (codec_->make_room(demands(), pace_.budget)) return;
  if (codec_->ran_out_of_ids()) {
    if (rebalance()) return;
    lower_fanout();
  }
  change_codec();
}

// By these sizes it shows which numbers grow, and giving them more bits still costs next to
// nothing.
void StateStore::review_layout() {
  if (layout_reviews_ == 0 && size_ > 50'000) {
    ++layout_reviews_;
    change_codec();
  } else if (layout_reviews_ == 1 && size_ > 500'000) {
    ++layout_reviews_;
    if (codec_->wants_prefetch()) rebalance();
  }
}

bool StateStore::rebalance() {
  const KeyConverter convert = codec_->rebalance_ids();
  if (!convert) return false;
  Repack(set_, size_, pace_.budget).fill(set_, convert, {});
  convert_lists(convert);
  return true;
}

void StateStore::lower_fanout() {
  if (fanout_ == StateCodec::kMinFanout) {
    throw LimitReached{"one half of the machines has more than 2^31 joint states"};
  }
  --fanout_;
}

void StateStore::change_codec() {
  std::vector<CellDemand> wanted = demands();
  const bool has_new_cells = wanted.size() > last_demands_.size();
  last_demands_.resize(wanted.size());
  for (const CellDemand& demand : wanted) last_demands_[demand.slot] = demand;
  if (has_new_cells) add_cells_in_advance(wanted);

  const Repack repack(set_, size_, pace_.budget);
  for (;; lower_fanout()) {
    auto wider = std::make_unique<StateCodec>(wanted, fanout_);
    const KeyConverter convert = Recoder(*codec_, *wider);
    if (!repack.fill(set_, convert, [&] { return wider->make_room({}, pace_.budget); })) continue;
    convert_lists(convert);
    codec_ = std::move(wider);
    return;
  }
}

void StateStore::convert_lists(const KeyConverter& convert) {
  for (KeyList* list : held_) convert_list(*list, convert);
  for (Inlet& inlet : inlets_) convert_list(inlet.fresh, convert);
}

}  // namespace plateau::engine
