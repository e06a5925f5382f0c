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

StateStore::StateStore(FieldCounts field_counts, Pace& pace)
    : field_counts_(std::move(field_counts)),
      pace_(pace),
      codec_(std::make_unique<StateCodec>(demands(), fanout_)),
      set_(kFirstCapacity) {
  for (Inlet& inlet : inlets_) inlet.set_ = &set_;
}

void StateStore::take_fresh(KeyList& into) {
  for (Inlet& inlet : inlets_) into.take(inlet.fresh_);
}

void StateStore::add(std::vector<std::uint32_t> values) {
  const auto encode = [&] {
    values.resize(std::max(values.size(), codec_->field_count()));
    return codec_->encode(values);
  };
  while (encode() == kMisfit) repack();
  inlets_[0].add(encode());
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
  const auto needed = static_cast<std::int64_t>(inlet.size_);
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
  const std::span<Key> batch(inlet.batch_.data(), std::exchange(inlet.size_, 0));
  const std::size_t inserted = set_.insert(batch);
  if (remembers_fresh_) inlet.fresh_.append(batch.first(inserted));
  inlet.inserted_ += inserted;
  inlet.credit_ -= static_cast<std::int64_t>(inserted);
}

void StateStore::settle_batches() {
  std::size_t waiting = 0;
  for (Inlet& inlet : inlets_) {
    size_ += std::exchange(inlet.inserted_, 0);
    waiting += inlet.size_;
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

std::vector<FieldDemand> StateStore::demands() {
  std::vector<FieldDemand> demands = field_counts_();
  for (FieldDemand& demand : demands) {
    if (demand.field >= counts_at_last_layout_.size()) {
      counts_at_last_layout_.resize(demand.field + 1);
    }
    const std::uint32_t before =
        std::exchange(counts_at_last_layout_[demand.field], demand.value_count);
    demand.growing = demand.value_count > before;
  }
  return demands;
}

void StateStore::repack() {
  const std::vector<FieldDemand> wanted = demands();
  if (codec_->ran_out_of_ids()) fanout_ = narrower_fanout(fanout_);
  std::vector<KeyList*> lists = held_;
  for (Inlet& inlet : inlets_) lists.push_back(&inlet.fresh_);

  Repack repack(set_, size_, *codec_, pace_.budget);
  auto wider = std::make_unique<StateCodec>(wanted, fanout_);
  while (!repack.fits(*wider)) {
    fanout_ = narrower_fanout(fanout_);
    wider = std::make_unique<StateCodec>(wanted, fanout_);
  }
  set_ = repack.rewrite(*wider, lists);
  codec_ = std::move(wider);
}

}  // namespace plateau::engine
