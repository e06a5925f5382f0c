#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <set>

#include "engine/store/drafts.h"
#include "engine/store/state_store.h"
#include "tests/engine/threads.h"

namespace plateau::engine {
namespace {

TEST(StateCodec, ANumberTooWideOrAnUnknownSlotIsAMisfit) {
  std::vector<CellDemand> demands(9);
  for (Slot slot = 0; slot < demands.size(); ++slot) demands[slot] = {slot, {16}, {8}};
  const StateCodec codec(demands, {});
  const Key zero = codec.encode({});
  ASSERT_NE(zero, kMisfit);
  UnpackedKeys source;
  source.use(codec);
  source.unpack({&zero, 1});
  for (const auto& [slot, local] : {std::pair{3U, 16U}, std::pair{9U, 1U}}) {
    std::vector<Cell> cells(10);
    cells[slot].local = local;
    EXPECT_EQ(codec.encode(cells), kMisfit);

    // A later change that fits does not mend it.
    Drafts drafts;
    drafts.start(codec, source);
    Drafts::Pen pen = drafts.open(1);
    pen.add(0, source.column(codec.place(1).local), 1, source.column(codec.place(1).queue), 1);
    drafts.close(pen);
    drafts.also_set(0, codec.place(slot).local, local);
    drafts.also_set(0, codec.place(0).local, 1);
    EXPECT_EQ(drafts.finish()[0], kMisfit);
  }
}

TEST(StateCodec, AWordTableThatRunsOutOfIdsTakesBitsFromTheOthers) {
  const std::vector<CellDemand> demands = {
      {0, {1U << 30}, {2}}, {1, {1U << 30}, {2}}, {2, {1U << 30}, {2}}};
  StateCodec codec(demands, {});
  Budget budget;
  std::vector<Cell> cells = {{0, 1}, {5, 0}, {7, 1}};
  Key last = kMisfit;
  while (!codec.ran_out_of_ids()) {
    const Key next = codec.encode(cells);
    if (next == kMisfit) {
      ASSERT_TRUE(codec.make_room(demands, budget));
    } else {
      ++cells[0].local;
      last = next;
    }
  }
  EXPECT_NEAR(cells[0].local, 1U << 21, 100);  // The last run of ids is taken, not used up.
  --cells[0].local;
  Key moved = last;
  ASSERT_TRUE(codec.rebalance_ids()({&moved, 1}));
  EXPECT_EQ(moved, codec.encode(cells));
  ASSERT_TRUE(codec.make_room(demands, budget));
  ++cells[0].local;
  const Key next = codec.encode(cells);
  std::vector<Cell> decoded(3);
  codec.decode(next, decoded);
  EXPECT_EQ(decoded, cells);
}

// State n spreads n over all cells. Its successors are 2n + 1 and 2n + 2, and its parent again.
class NumberTree {
 public:
  NumberTree(Slot slots, std::uint32_t size) : slots_(slots), size_(size) {}

  std::vector<Cell> state(std::uint32_t number) const {
    std::vector<Cell> values(slots_);
    for (Slot slot = 0; slot < slots_; ++slot) values[slot] = {number / (slot + 1), number / 9};
    return values;
  }

  // The numbers of the states in the store after a search.
  std::multiset<std::uint32_t> search() {
    Budget budget;
    Pace pace{budget};
    StateStore store([&] { return cell_counts(); }, pace);
    KeyList frontier;
    store.remember_fresh();
    store.hold(frontier);
    store.add(state(0));
    for (store.take_fresh(frontier); !frontier.empty(); store.take_fresh(frontier)) {
      store.absorb(make_shards(frontier.spans()), [&](std::size_t) {
        return [&](std::span<const Key> keys, Batch& batch) {
          const auto fits = [&](Key key) { return expand(store.codec(), key, batch.keys); };
          return std::all_of(keys.begin(), keys.end(), fits) ? keys.size() : 0;
        };
      });
      frontier = {};
    }
    std::multiset<std::uint32_t> numbers;
    std::vector<Cell> values(slots_);
    const KeyList all = store.keys();
    for (const std::span<const Key> block : all.spans()) {
      for (const Key key : block) {
        store.codec().decode(key, values);
        numbers.insert(values == state(values[0].local) ? values[0].local : size_);
      }
    }
    EXPECT_EQ(store.size(), numbers.size());
    return numbers;
  }

 private:
  std::vector<CellDemand> cell_counts() const {
    std::vector<CellDemand> counts;
    for (const Cell cell : state(highest_)) {
      counts.push_back({static_cast<Slot>(counts.size()), {cell.local + 1}, {cell.queue + 1}});
    }
    return counts;
  }

  bool expand(const StateCodec& codec, Key key, std::vector<Key>& batch) {
    std::vector<Cell> values(slots_);
    codec.decode(key, values);
    for (const std::uint32_t next :
         {2 * values[0].local + 1, 2 * values[0].local + 2, values[0].local / 2}) {
      if (next >= size_) continue;
      std::uint32_t highest = highest_;
      while (highest < next && !highest_.compare_exchange_weak(highest, next)) {
      }
      const Key successor = codec.encode(state(next));
      if (successor == kMisfit) return false;
      batch.push_back(successor);
    }
    return true;
  }

  Slot slots_;
  std::uint32_t size_;
  std::atomic<std::uint32_t> highest_ = 0;
};

TEST(StateStore, LosesAndRepeatsNoStateWhileItGrowsAndRepacks) {
  // With six cells the words are interned.
  constexpr std::uint32_t kSize = 70'000;
  for (const auto& [slots, threads] : {std::pair{1U, 8}, {6U, 1}, {6U, 8}}) {
    const std::multiset<std::uint32_t> numbers = testing::with_threads(
        threads, [count = slots] { return NumberTree(count, kSize).search(); });
    ASSERT_EQ(numbers.size(), kSize);
    std::uint32_t expected = 0;
    for (const std::uint32_t number : numbers) ASSERT_EQ(number, expected++);
  }
}

TEST(Repack, TakesBackAConversionThatCannotBeFinished) {
  constexpr Key kCount = 50'000;
  Budget budget;
  KeySet set(0, 1, kKeyMark, budget);
  std::vector<Key> keys(kCount);
  std::iota(keys.begin(), keys.end(), kKeyMark);
  set.rebuild(kCount, keys, budget);
  const auto adding = [](Key offset, Key misfit) {
    return [=](std::span<Key> batch) {
      const bool fits = std::find(batch.begin(), batch.end(), misfit) == batch.end();
      for (Key& key : batch) key += offset;
      return fits;
    };
  };
  Repack repack(set, kCount, budget);
  EXPECT_FALSE(
      repack.convert(adding(kCount, keys.back()), [] { return false; }, adding(-kCount, kMisfit)));
  EXPECT_TRUE(repack.convert(adding(1, kMisfit)));
  repack.fill(set);
  for (const Key key : keys) ASSERT_TRUE(set.contains(key + 1));
}

TEST(StateStore, PutsQueuesApartWhereMachinesMirrorEachOther) {
  constexpr std::uint32_t kValues = 300;
  const auto state = [](std::uint32_t number) {
    return std::vector<Cell>(4, {number % kValues, number / kValues});
  };
  Budget budget;
  Pace pace{budget};
  StateStore store(
      [] {
        return std::vector<CellDemand>{{0, {kValues}, {kValues}},
                                       {1, {kValues}, {kValues}},
                                       {2, {kValues}, {kValues}},
                                       {3, {kValues}, {kValues}}};
      },
      pace);
  std::vector<Key> numbers(std::size_t{kValues} * kValues);
  std::iota(numbers.begin(), numbers.end(), 0);
  store.absorb(make_shards({numbers}), [&](std::size_t) {
    return [&](std::span<const Key> sources, Batch& batch) -> std::size_t {
      for (const Key number : sources) {
        batch.keys.push_back(store.codec().encode(state(static_cast<std::uint32_t>(number))));
        if (batch.keys.back() == kMisfit) return 0;
      }
      return sources.size();
    };
  });
  ASSERT_EQ(store.size(), numbers.size());
  EXPECT_NE(store.codec().place(0).local.node, store.codec().place(0).queue.node);
  for (std::uint32_t number = 0; number < numbers.size(); ++number) {
    ASSERT_TRUE(store.contains(store.codec().encode(state(number))));
  }
}

}  // namespace
}  // namespace plateau::engine
