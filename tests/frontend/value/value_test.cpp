#include "frontend/value/value.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "frontend/value/collections.h"

namespace plateau::frontend {
namespace {

TEST(Value, AChangeLeavesCopiesAndLendersAlone) {
  const Value original = Value::compound(ValueKind::Seq, {Value::of_int(1)});
  for (Value other : {original, original.borrow()}) {
    change_item(other, 0, [](Value& item) { item = Value::of_int(2); });
    EXPECT_EQ(other.items()[0].integer(), 2);
    EXPECT_EQ(original.items()[0].integer(), 1);
  }
}

TEST(Value, MachinesAreOrderedByPathAndNotByIdOrPermissions) {
  const Identity early{.id = 9, .path = {0, 1}};
  const Identity late{.id = 2, .path = {0, 1, 0}};
  EXPECT_LT(compare(Value::of_machine(early, 0), Value::of_machine(late, 0)), 0);
  EXPECT_EQ(compare(Value::of_machine(early, 0), Value::of_machine(early, 1)), 0);
  EXPECT_FALSE(identical(Value::of_machine(early, 0), Value::of_machine(early, 1)));
}

TEST(Value, WeightAndDepthFollowChangesWithin) {
  const Value pair = Value::compound(ValueKind::Tuple, {Value(), Value()});
  Value outer = Value::compound(ValueKind::Seq, {Value()});
  change_item(outer, 0, [&](Value& item) { item = pair; });
  EXPECT_EQ(outer.weight(), 4);
  EXPECT_EQ(outer.depth(), 2);
  erase_entry(outer, 0);
  EXPECT_EQ(outer.weight(), 1);
}

TEST(Value, ATagWithinIsNeverAboveTheTopTag) {
  const Value tagged = Value::scalar(ValueKind::Int, 1, 9);
  Value outer = Value::compound(ValueKind::Seq, {Value::compound(ValueKind::Set, {})});
  EXPECT_EQ(outer.top_tag(), 0);
  change_item(outer, 0, [&](Value& set) { insert_entry(set, 0, tagged, {}, Ordering::Sorted); });
  EXPECT_EQ(outer.top_tag(), 9);
  Value copy = outer;
  insert_entry(copy, 0, Value::of_int(0), {}, Ordering::Sorted);
  EXPECT_EQ(copy.top_tag(), 9);
  insert_entry(copy, 0, Value::of_string("a").tagged(1), {}, Ordering::Sorted);
  EXPECT_EQ(copy.top_tag(), UINT32_MAX);
}

TEST(Collections, TheSearchAmongIntegersAgreesWithBisection) {
  for (unsigned members = 0; members < 256; ++members) {
    Value set = Value::compound(ValueKind::Set, {});
    for (int number = -3; number < 5; ++number) {
      if ((members >> (number + 3) & 1U) == 0) continue;
      insert_entry(set, entry_count(set), Value::of_int(number), {}, Ordering::Sorted);
    }
    for (const std::int64_t key :
         std::vector<std::int64_t>{INT64_MIN, -3, -2, -1, 0, 1, 2, 3, 4, 5, INT64_MAX}) {
      ASSERT_EQ(look_up(set, Value::of_int(key)).entry, bisect(set, Value::of_int(key)).entry);
      ASSERT_EQ(look_up(set, Value::of_int(key)).found, bisect(set, Value::of_int(key)).found);
    }
  }
}

TEST(Collections, AMapIsWalkedInOrderOfInsertionWhateverIsRemoved) {
  std::mt19937 random(7);
  Value map = Value::compound(ValueKind::Map, {});
  std::vector<std::int64_t> expected;
  for (int round = 0; round < 2000; ++round) {
    const auto key = static_cast<std::int64_t>(random() % 8);
    const Lookup lookup = look_up(map, Value::of_int(key));
    ASSERT_EQ(lookup.found, std::erase(expected, key) == 1);
    if (lookup.found) {
      erase_entry(map, lookup.entry);
    } else {
      insert_entry(map, lookup.entry, Value::of_int(key), Value::of_int(-key), Ordering::Insertion);
      expected.push_back(key);
    }
    ASSERT_EQ(entry_count(map), expected.size());
    ASSERT_EQ(map.order().empty(), std::is_sorted(expected.begin(), expected.end()));
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const std::size_t entry = entry_in_order(map, i);
      ASSERT_EQ(entry_key(map, entry).integer(), expected[i]);
      ASSERT_EQ(map.items()[item_of_entry(map, entry)].integer(), -expected[i]);
    }
  }
}

}  // namespace
}  // namespace plateau::frontend
