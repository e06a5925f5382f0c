#include "frontend/bytecode/slot_set.h"

#include <gtest/gtest.h>

#include <array>
#include <random>
#include <set>

namespace plateau::frontend {
namespace {

TEST(SlotSet, AgreesWithAnOrdinarySetThroughChangesCopiesAndUnions) {
  std::mt19937 random(1);
  std::array<std::size_t, 40> slots{};
  for (std::size_t& slot : slots) slot = random() % (std::size_t{16} << random() % 16);
  std::array<SlotSet, 4> sets;
  std::array<std::set<std::size_t>, 4> expected;
  for (int round = 0; round < 5000; ++round) {
    const std::size_t one = random() % sets.size();
    const std::size_t other = random() % sets.size();
    const std::size_t slot = slots[random() % slots.size()];
    if (round % 16 == 0) {
      const std::size_t before = expected[one].size();
      expected[one].merge(std::set(expected[other]));
      ASSERT_EQ(sets[one].merge(sets[other]), expected[one].size() > before);
    } else if (round % 3 == 0) {
      sets[one].insert(slot);
      expected[one].insert(slot);
    } else {
      sets[one].erase(slot);
      expected[one].erase(slot);
    }
    for (const std::size_t any : slots) {
      ASSERT_EQ(sets[other].contains(any), expected[other].contains(any));
    }
  }
}

TEST(SlotSet, AUnionLooksOnlyAtWhatTheSetsDoNotShare) {
  SlotSet large;
  for (std::size_t slot = 0; slot < 100'000; slot += 7) large.insert(slot);
  SlotSet changed = large;
  changed.insert(50'002);
  std::uint64_t work = 0;
  EXPECT_TRUE(large.merge(changed, work));
  EXPECT_LT(work, 10);
}

}  // namespace
}  // namespace plateau::frontend
