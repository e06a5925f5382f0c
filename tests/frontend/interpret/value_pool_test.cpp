#include "frontend/interpret/value_pool.h"

#include <gtest/gtest.h>

#include <thread>

#include "frontend/value/collections.h"
#include "support/random.h"

namespace plateau::frontend {
namespace {

class Pooling : public ::testing::Test {
 protected:
  static Value set_of(std::initializer_list<std::int64_t> numbers) {
    Value set = Value::compound(ValueKind::Set, {});
    for (const std::int64_t number : numbers) {
      const Value key = Value::of_int(number);
      insert_entry(set, look_up(set, key).entry, key, {}, Ordering::Insertion);
    }
    return set;
  }
  static Value pair_of(const Value& one, const Value& other) {
    return Value::compound(ValueKind::Tuple, {one, other});
  }

  // So few that they recur, and some differ only in a tag, a kind or an order.
  static Value random_value(Random& random, int depth) {
    const auto small = [&] { return static_cast<std::uint32_t>(random.below(2)); };
    switch (random.below(depth == 0 ? 4 : 7)) {
      case 0:
        return Value::of_bool(small() != 0);
      case 1:
        return Value::of_string(std::to_string(small())).tagged(small());
      case 2:
        return Value::scalar(ValueKind::Int, small(), small());
      case 3:
        return small() == 0 ? set_of({small(), 2}) : set_of({2, small()});
      default:
        const ValueKind kind = small() == 0 ? ValueKind::Tuple : ValueKind::Seq;
        return Value::generate(kind, kind == ValueKind::Tuple ? small() : 0, random.below(3),
                               [&](std::size_t) { return random_value(random, depth - 1); });
    }
  }

  Code code;
  Identities identities{code};
  ValuePool pool{identities};
};

TEST_F(Pooling, OnlyIdenticalValuesShareANumber) {
  const std::vector<Value> values{set_of({}),
                                  Value::compound(ValueKind::Seq, {}),
                                  set_of({1, 2}),
                                  set_of({2, 1}),
                                  set_of({INT64_MIN, -1, INT64_MAX}),
                                  Value::of_string(std::string(1000, 'x')),
                                  pair_of(Value::of_string("a"), Value::of_bool(true)),
                                  pair_of(Value::of_string("a").tagged(7), Value::of_bool(true)),
                                  pair_of(Value::of_string("a"), Value::of_int(1))};
  for (const Value& one : values) {
    EXPECT_TRUE(identical(pool[pool.intern(one)], one));
    for (const Value& other : values) {
      EXPECT_EQ(pool.intern(one) == pool.intern(other), &one == &other);
    }
  }
  EXPECT_EQ(pool.intern(set_of({2, 1})), pool.intern(values[3]));
}

TEST_F(Pooling, AChangeAddsOnlyTheValuesThatHoldIt) {
  const std::uint32_t before = pool.intern(pair_of(set_of({1}), set_of({2})));
  Value changed = pool[before];
  change_item(changed, 0, [](Value& set) { erase_entry(set, 0); });
  EXPECT_TRUE(identical(pool[pool.intern(changed)], pair_of(set_of({}), set_of({2}))));
  EXPECT_TRUE(identical(pool[before], pair_of(set_of({1}), set_of({2}))));
  EXPECT_EQ(pool.size(), 5);
}

TEST_F(Pooling, ANumberFromAnotherPoolIsNotBelieved) {
  ValuePool other(identities);
  other.intern(set_of({5}));
  const Value value = set_of({1});
  EXPECT_EQ(pool.intern(value), 0);
  EXPECT_EQ(other.intern(value), 1);
  EXPECT_TRUE(identical(pool[0], value));
  EXPECT_TRUE(identical(other[0], set_of({5})));
}

TEST_F(Pooling, ThreadsLoadWhatTheyInternedThoughItOutgrowsTheirCaches) {
  const auto churn = [&] {
    for (std::int64_t i = 0; i < 30'000; ++i) {
      const Value value = pair_of(set_of({i}), set_of({i % 3}));
      ASSERT_TRUE(identical(pool[pool.intern(value)], value));
    }
  };
  std::thread second(churn);
  churn();
  second.join();
  EXPECT_EQ(pool.size(), 60'000);
}

// Each pool starts with the guesses that the one before has left, which are wrong for it.
TEST_F(Pooling, ResidentsChangeNoNumberAndNoValue) {
  std::size_t residents = 0;
  std::size_t recent_tuples = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    Random same(seed);
    ValuePool plain(identities);
    ValuePool roomy(identities, [&] { return seed % 3 == 0 ? 3'000 : SIZE_MAX; });
    for (int i = 0; i < 400; ++i) {
      const Value value = pair_of(random_value(random, i % 3), Value::of_int(i % 2));
      const std::uint32_t number = plain.intern(value);
      ASSERT_EQ(roomy.intern(pair_of(random_value(same, i % 3), Value::of_int(i % 2))), number);
      const Value loaded = roomy[number];
      ASSERT_TRUE(identical(loaded, value));
      ASSERT_EQ(loaded.weight(), value.weight());
      ASSERT_EQ(loaded.depth(), value.depth());
      ASSERT_EQ(loaded.top_tag(), value.top_tag());
      const Value recent = roomy.recent_tuple(0, loaded.items());
      ASSERT_TRUE(recent.is_null() || identical(recent, value));
      residents += loaded.is_resident() ? 1 : 0;
      recent_tuples += recent.is_null() ? 0 : 1;
    }
  }
  EXPECT_GT(recent_tuples, 3'000);
  EXPECT_LT(residents, 11'000);
}

TEST_F(Pooling, ThreadsShareResidentsAndNeverChangeThem) {
  ValuePool roomy(identities, [] { return std::size_t{500'000}; });
  const auto churn = [&] {
    for (std::int64_t i = 0; i < 5'000; ++i) {
      const Value value = pair_of(set_of({i}), Value::of_string(std::to_string(i % 7)));
      Value loaded = roomy[roomy.intern(value)];
      change_item(loaded, 0, [](Value& set) { erase_entry(set, 0); });
      ASSERT_TRUE(identical(roomy[roomy.intern(value)], value));
    }
  };
  std::thread second(churn);
  churn();
  second.join();
  EXPECT_TRUE(roomy[0].is_resident());
  EXPECT_FALSE(roomy[roomy.size() - 1].is_resident());
}

TEST_F(Pooling, AValueIsAsDeepAfterARemovalAsWhenItIsLoaded) {
  Value list = Value::compound(ValueKind::Seq, {pair_of(set_of({}), {}), set_of({})});
  erase_entry(list, 0);
  EXPECT_EQ(list.depth(), 2);
  change_item(list, 0, [](Value& item) { item = {}; });
  EXPECT_EQ(list.depth(), 1);
}

}  // namespace
}  // namespace plateau::frontend
