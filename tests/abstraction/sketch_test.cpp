#include "abstraction/bulk/sketch.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <utility>

namespace plateau::abstraction::bulk {
namespace {

constexpr Letter kLetters = 3;

Sketch sketch_of(const std::vector<Letter>& word, Copies kept) {
  Sketch sketch;
  for (const Letter letter : word) sketch.append(letter, kept);
  return sketch;
}

std::set<Letter> takeable(const Sketch& sketch, Copies kept) {
  std::set<Letter> letters;
  for (const auto& way : sketch.dequeues([](Letter) { return true; }, [&](Letter) { return kept; }))
    letters.insert(way.letter);
  return letters;
}

// Every word of up to six letters.
std::vector<std::vector<Letter>> short_words() {
  std::vector<std::vector<Letter>> words(1);
  for (std::size_t index = 0; words[index].size() < 6; ++index) {
    for (Letter letter = 0; letter < kLetters; ++letter) {
      std::vector<Letter> longer = words[index];
      longer.push_back(letter);
      words.push_back(std::move(longer));
    }
  }
  return words;
}

TEST(Sketch, SomeDequeueGivesTheSketchOfWhatTheRealOneLeaves) {
  const std::vector<Copies> choices{{0, 0}, {0, 2}, {1, 0}, {2, 0}};
  for (const std::vector<Letter>& word : short_words()) {
    for (std::size_t choice = 0; choice < 2 * choices.size(); ++choice) {
      // In the second half, the letters are kept in different ways.
      const auto kept = [&](Letter letter) {
        return choices[(choice + choice / choices.size() * letter) % choices.size()];
      };
      const auto abstract = [&](const std::vector<Letter>& letters) {
        Sketch sketch;
        for (const Letter letter : letters) sketch.append(letter, kept(letter));
        return sketch;
      };
      for (const unsigned accepted : {0b001U, 0b110U, 0b111U}) {
        const auto accepts = [&](Letter letter) { return (accepted >> letter & 1U) != 0; };
        const auto ways = abstract(word).dequeues(accepts, kept);
        std::vector<Letter> rest = word;
        const auto taken = std::find_if(rest.begin(), rest.end(), accepts);
        ASSERT_EQ(ways.empty(), taken == rest.end());
        if (ways.empty()) continue;
        const Letter letter = *taken;
        rest.erase(taken);
        ASSERT_TRUE(std::any_of(ways.begin(), ways.end(), [&](const Sketch::Dequeue& way) {
          return way.letter == letter && way.rest.encode() == abstract(rest).encode();
        }));
      }
    }
  }
}

TEST(Sketch, IsExactWhileNoMessageHasMoreCopiesThanAreOrdered) {
  EXPECT_EQ(takeable(sketch_of({1, 0, 1, 2}, {2, 0}), {2, 0}), std::set<Letter>{1});
}

TEST(Sketch, KeepsTheNewestCopiesInOrder) {
  EXPECT_EQ(takeable(sketch_of({0, 1, 0, 1}, {1, 0}), {1, 0}), (std::set<Letter>{0, 1}));
  EXPECT_NE(sketch_of({0, 1, 0, 1}, {1, 0}).encode(), sketch_of({0, 1, 1, 0}, {1, 0}).encode());
}

TEST(Sketch, ABagForgetsOrderAndCountsUpToItsLimit) {
  const Sketch bag = sketch_of({0, 1, 1, 1, 1, 1}, {0, 2});
  EXPECT_EQ(bag.encode(), sketch_of({1, 1, 1, 0}, {0, 2}).encode());
  EXPECT_EQ(Sketch(bag.encode()).least([](Letter letter) { return letter == 1; }), 3);
}

}  // namespace
}  // namespace plateau::abstraction::bulk
