#include "engine/concurrent/key_set.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <random>
#include <vector>

#include "tests/engine/threads.h"

namespace plateau::engine {
namespace {

std::vector<Key> random_keys(std::size_t count, Key bits, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<Key> keys(count);
  for (Key& key : keys) key = kKeyMark | (random() & bits);
  return keys;
}

// The set has that many keys, all of these among them, and gives each back from its position.
void expect_keys(const KeySet& set, const std::vector<Key>& keys) {
  std::vector<Key> listed;
  for (std::size_t block = 0; block < set.block_count(); ++block) set.append_block(block, listed);
  ASSERT_EQ(listed.size(), keys.size());
  Key difference = 0;
  std::size_t misplaced = 0;
  for (std::size_t index = 0; index < keys.size(); ++index) {
    const std::size_t position = set.position(keys[index]).value_or(0);
    misplaced += !set.has_key_at(position) || set.key_at(position) != keys[index];
    difference += (keys[index] * keys[index]) - (listed[index] * listed[index]);
  }
  EXPECT_EQ(misplaced, 0);
  EXPECT_EQ(difference, 0);
}

TEST(Bits, AreGatheredAndScatteredAlikeByRunsAndByTheProcessor) {
  EXPECT_EQ(gather_by_runs(0xAB00'0000'0000'00CD, 0xF000'0000'0000'00FF), 0xACD);
  std::mt19937_64 random(1);
  for (int round = 0; round < 1000; ++round) {
    const std::uint64_t mask = round < 2 ? -static_cast<std::uint64_t>(round) : random();
    const std::uint64_t word = random();
    ASSERT_EQ(gather_by_runs(word, mask), gather_bits(word, mask));
    ASSERT_EQ(scatter_by_runs(word, mask), scatter_bits(word, mask));
    ASSERT_EQ(scatter_by_runs(gather_by_runs(word, mask), mask), word & mask);
  }
}

TEST(Bits, TheLongestRunOfAMaskGrowsFirst) {
  EXPECT_EQ(with_next_bits(0x1007, 1, 0xFFFF), 0x100F);
  EXPECT_EQ(with_next_bits(0x1007, 3, 0xFFFF), 0x301F);
  EXPECT_EQ(with_next_bits(0x1007, 40, 0xFFFF), 0xFFFF);
}

TEST(KeySet, KeepsEveryKeyInEveryWidthOfEntry) {
  testing::with_threads(4, [] {
    Budget budget;
    KeySet set(0, 1, kKeyMark, budget);
    std::vector<Key> all;
    for (int width = 33; width <= kKeyBits; width += 3) {
      SCOPED_TRACE(width);
      const Key bits = std::rotr((Key{1} << width) - 1, 20);
      const std::vector<Key> fresh =
          set.rebuild(all.size() + 110'000, random_keys(15'000, bits, width), budget);
      all.insert(all.end(), fresh.begin(), fresh.end());
      expect_keys(set, all);
    }
    EXPECT_EQ(all.size(), 11 * 15'000);
    return 0;
  });
}

TEST(KeySet, RefusesWhatDoesNotFitAndTakesItInWhenRebuilt) {
  Budget budget;
  KeySet set(0, 1, kKeyMark, budget);
  const std::vector<Key> keys = random_keys(1000, ~Key{0}, 1);
  std::vector<Key> batch = keys;
  std::vector<Key> refused;
  const std::size_t taken = set.insert(batch, refused);
  EXPECT_EQ(taken + refused.size(), keys.size());
  EXPECT_FALSE(set.contains(refused.at(0)));
  // That is too little room even for the keys that it has.
  EXPECT_EQ(set.rebuild(50, refused, budget).size(), refused.size());
  expect_keys(set, keys);
}

TEST(KeySet, TellsApartKeysThatDifferInAnyOneBit) {
  Budget budget;
  for (const Key used : {Key{0xFFFFF}, ~Key{0}}) {
    KeySet set(200'000, 1, used, budget);
    set.rebuild(200'000, {kKeyMark | 12345}, budget);
    for (int bit = 0; bit < kKeyBits; ++bit)
      EXPECT_FALSE(set.contains((kKeyMark | 12345) ^ Key{1} << bit)) << bit;
  }
}

TEST(KeySet, NeedsUnderSixBytesForAKeyOfFortyFourBits) {
  Budget budget;
  const KeySet set(1'000'000, 1, (Key{1} << 44) - 1, budget);
  EXPECT_LT(set.bytes(), 6 * set.capacity());
}

}  // namespace
}  // namespace plateau::engine
