#include "support/containers/make_room.h"

#include <absl/container/flat_hash_set.h>
#include <gtest/gtest.h>

#include <cstdint>
#include <new>

namespace plateau {
namespace {

TEST(MakeRoom, ATableThatIsRefusedKeepsItsSizeAndItsEntries) {
  constexpr std::size_t kAllowed = 2'000'000;
  const MemoryGate gate([](std::size_t bytes) {
    if (bytes > kAllowed) throw std::bad_alloc();
  });
  absl::flat_hash_set<std::uint64_t> table;
  const auto fill = [&] {
    for (std::uint64_t key = 0; key < kAllowed / 4; ++key) {
      make_room_for_one(table);
      table.insert(key);
    }
  };
  EXPECT_THROW(fill(), std::bad_alloc);
  EXPECT_LE(table.capacity() * sizeof(std::uint64_t), kAllowed);
  EXPECT_TRUE(table.contains(table.size() - 1));
}

TEST(MakeRoom, OpenClaimsAreAddedUp) {
  std::size_t asked = 0;
  const MemoryGate gate([&](std::size_t bytes) { asked = bytes; });
  const MemoryClaim first(3'000'000);
  {
    const MemoryClaim second(2'000'000);
  }
  EXPECT_EQ(asked, 5'000'000);
  const MemoryClaim third(4'000'000);
  EXPECT_EQ(asked, 7'000'000);
}

}  // namespace
}  // namespace plateau
