#include "abstraction/domain/list_abstraction.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include "tests/engine/table_model.h"

namespace plateau::abstraction {
namespace {

constexpr MessageId kA = 0;
constexpr MessageId kB = 1;
constexpr MessageId kCounted = 3;

testing::TableModel four_events() {
  testing::TableModel model;
  for (const char* name : {"a", "b", "c"}) model.add_event(name);
  model.add_event("counted", engine::CountLimit{9, true});
  return model;
}

std::vector<Word> all_words(std::size_t longest) {
  std::vector<Word> words = {{}};
  for (std::size_t index = 0; words[index].size() < longest; ++index) {
    for (MessageId message = 0; message <= kCounted; ++message) {
      Word longer = words[index];
      longer.push_back(message);
      words.push_back(longer);
    }
  }
  return words;
}

bool matches(const Shape& shape, const Word& word, std::size_t segment = 0, std::size_t at = 0) {
  if (at == word.size()) return segment == shape.size();
  if (segment < shape.size() && shape[segment].message == word[at] &&
      matches(shape, word, segment + 1, at + 1)) {
    return true;
  }
  if (segment == 0) return false;
  const std::vector<MessageId>& repeats = shape[segment - 1].repeats;
  return std::count(repeats.begin(), repeats.end(), word[at]) > 0 &&
         matches(shape, word, segment, at + 1);
}

// Where in a concrete queue the message at an abstract position stands.
std::size_t concrete_position(const ListAbstraction& alpha, const Word& queue,
                              std::size_t position) {
  Word start;
  while (alpha.abstract({}, start).size() <= position) start.push_back(queue[start.size()]);
  return start.size() - 1;
}

TEST(ListAbstraction, KeepsThePrefixAndLaterFirstOccurrences) {
  testing::TableModel model = four_events();
  const ListAbstraction alpha(model, 2);
  for (const Word& queue : {Word{kB, kB, kB, kB, kA}, {kB, kB, kB, kA}, {kB, kB, kB, kA, kA}}) {
    EXPECT_EQ(alpha.abstract({}, queue), (Word{kB, kB, kB, kA}));
  }
}

TEST(ListAbstraction, KeepsCountedEventsAndQueuesWhoseSizeMatters) {
  testing::TableModel model = four_events();
  const ListAbstraction alpha(model, 0, 5);
  const Word queue = {kCounted, kA, kCounted, kA};
  const Word shortened = {kCounted, kA, kCounted};
  EXPECT_EQ(alpha.abstract({}, queue), shortened);
  EXPECT_EQ(alpha.abstract({.queue_limit{{100, true}}}, queue), queue);
  EXPECT_EQ(alpha.abstract({.queue_limit{{4, false}}}, queue), queue);
  const engine::MachineInfo roomy{.queue_limit{{100, false}}};
  EXPECT_EQ(alpha.abstract(roomy, queue), shortened);
  EXPECT_TRUE(alpha.respects_size_limit(roomy, 100));
  EXPECT_FALSE(alpha.respects_size_limit(roomy, 101));
}

TEST(ListAbstraction, TheTransformerEqualsBruteForceForEveryPrefixAndPosition) {
  // One message more than the abstract queue is enough to show each case.
  constexpr std::size_t kLongest = 6;
  testing::TableModel model = four_events();
  const std::vector<Word> words = all_words(kLongest);
  for (std::uint32_t prefix = 0; prefix <= kLongest; ++prefix) {
    const ListAbstraction alpha(model, prefix);
    std::map<std::pair<Word, std::size_t>, std::set<Word>> images;
    for (const Word& queue : words) {
      const Word abstract = alpha.abstract({}, queue);
      if (abstract.size() == kLongest) continue;
      for (std::size_t position = 0; position < abstract.size(); ++position) {
        Word rest = queue;
        rest.erase(rest.begin() +
                   static_cast<std::ptrdiff_t>(concrete_position(alpha, queue, position)));
        const Word image = alpha.abstract({}, rest);
        images[{abstract, position}].insert(image);
        for (const DequeueCase& outcome : alpha.dequeue({}, abstract, position)) {
          ASSERT_EQ(matches(alpha.concretizations({}, abstract, outcome), queue),
                    outcome.result == image);
        }
      }
    }
    for (const auto& [dequeue, expected] : images) {
      std::set<Word> computed;
      for (const DequeueCase& outcome : alpha.dequeue({}, dequeue.first, dequeue.second)) {
        computed.insert(outcome.result);
      }
      ASSERT_EQ(computed, expected) << "p = " << prefix << ", position " << dequeue.second;
    }
  }
}

TEST(ListAbstraction, AShapeMatchesExactlyTheQueuesWithThatAbstraction) {
  testing::TableModel model = four_events();
  const std::vector<Word> words = all_words(4);
  for (std::uint32_t prefix = 0; prefix <= 2; ++prefix) {
    const ListAbstraction alpha(model, prefix);
    std::map<Word, std::set<Word>> classes;
    for (const Word& queue : words) classes[alpha.abstract({}, queue)].insert(queue);
    for (const auto& [abstract, members] : classes) {
      const Shape shape = alpha.concretizations({}, abstract);
      for (const Word& queue : words) ASSERT_EQ(matches(shape, queue), members.contains(queue));
    }
  }
}

}  // namespace
}  // namespace plateau::abstraction
