#include "frontend/interpret/value_pool.h"

#include <gtest/gtest.h>

#include <thread>

#include "frontend/value/collections.h"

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

TEST_F(Pooling, AValueIsAsDeepAfterARemovalAsWhenItIsLoaded) {
  Value list = Value::compound(ValueKind::Seq, {pair_of(set_of({}), {}), set_of({})});
  erase_entry(list, 0);
  EXPECT_EQ(list.depth(), 2);
  change_item(list, 0, [](Value& item) { item = {}; });
  EXPECT_EQ(list.depth(), 1);
}

}  // namespace
}  // namespace plateau::frontend
