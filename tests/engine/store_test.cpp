#include <gtest/gtest.h>

#include <atomic>
#include <set>

#include "engine/store/state_store.h"
#include "tests/engine/threads.h"

namespace plateau::engine {
namespace {

TEST(StateCodec, AValueTooWideOrAnUnknownFieldIsAMisfit) {
  std::vector<FieldDemand> demands;
  for (Field field = 0; field < 21; ++field) demands.push_back({field, 8});
  const StateCodec codec(demands, StateCodec::kMaxFanout);
  std::vector<std::uint32_t> values(22);
  const Key zero = codec.encode(values);
  ASSERT_NE(zero, kMisfit);
  for (const auto& [field, value] : {std::pair{3U, 8U}, std::pair{21U, 1U}}) {
    StateCodec::Editor editor(codec, zero);
    editor.set(field, value);
    editor.set(0, 1);
    EXPECT_EQ(editor.finish(), kMisfit);
    values[field] = value;
    EXPECT_EQ(codec.encode(values), kMisfit);
    values[field] = 0;
  }
}

// State n spreads n over all fields. Its successors are 2n + 1 and 2n + 2, and its parent again.
class NumberTree {
 public:
  NumberTree(Field fields, std::uint32_t size) : fields_(fields), size_(size) {}

  std::vector<std::uint32_t> state(std::uint32_t number) const {
    std::vector<std::uint32_t> values(fields_);
    for (Field field = 0; field < fields_; ++field) values[field] = number / (field + 1);
    return values;
  }

  // The numbers of the states in the store after a search.
  std::multiset<std::uint32_t> search() {
    Budget budget;
    Pace pace{budget};
    StateStore store([&] { return field_counts(); }, pace);
    KeyList frontier;
    store.remember_fresh();
    store.hold(frontier);
    store.add(state(0));
    for (store.take_fresh(frontier); !frontier.empty(); store.take_fresh(frontier)) {
      store.absorb(make_shards(frontier.spans()), [&](std::size_t) {
        return [&](Key key, StateStore::Inlet& inlet) { return expand(store.codec(), key, inlet); };
      });
      frontier = {};
    }
    std::multiset<std::uint32_t> numbers;
    std::vector<std::uint32_t> values(fields_);
    for (const std::span<const Key> shard : store.shards()) {
      for (const Key key : shard) {
        if (key == 0) continue;
        store.codec().decode(key, values);
        numbers.insert(values == state(values[0]) ? values[0] : size_);
      }
    }
    EXPECT_EQ(store.size(), numbers.size());
    return numbers;
  }

 private:
  std::vector<FieldDemand> field_counts() const {
    std::vector<FieldDemand> counts;
    for (const std::uint32_t value : state(highest_)) {
      counts.push_back({static_cast<Field>(counts.size()), value + 1});
    }
    return counts;
  }

  bool expand(const StateCodec& codec, Key key, StateStore::Inlet& inlet) {
    std::vector<std::uint32_t> values(fields_);
    codec.decode(key, values);
    for (const std::uint32_t next : {2 * values[0] + 1, 2 * values[0] + 2, values[0] / 2}) {
      if (next >= size_) continue;
      std::uint32_t highest = highest_;
      while (highest < next && !highest_.compare_exchange_weak(highest, next)) {
      }
      const Key successor = codec.encode(state(next));
      if (successor == kMisfit) return false;
      inlet.add(successor);
    }
    return true;
  }

  Field fields_;
  std::uint32_t size_;
  std::atomic<std::uint32_t> highest_ = 0;
};

TEST(StateStore, LosesAndRepeatsNoStateWhileItGrowsAndRepacks) {
  // With twelve fields the words are interned, and their ids run out at the first fanout.
  constexpr std::uint32_t kSize = 70'000;
  for (const auto& [fields, threads] : {std::pair{2U, 8}, {12U, 1}, {12U, 8}}) {
    const std::multiset<std::uint32_t> numbers = testing::with_threads(
        threads, [count = fields] { return NumberTree(count, kSize).search(); });
    ASSERT_EQ(numbers.size(), kSize);
    std::uint32_t expected = 0;
    for (const std::uint32_t number : numbers) ASSERT_EQ(number, expected++);
  }
}

}  // namespace
}  // namespace plateau::engine
