#include "abstraction/diagram/saturation.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include <utility>

namespace plateau::abstraction::diagram {
namespace {

// A random system with a few moves for each value, and actions that are partial functions.
class RandomRules final : public Rules {
 public:
  static constexpr Level kLevels = 5;
  static constexpr Value kValues = 4;
  static constexpr Action kActions = 3;

  explicit RandomRules(unsigned seed) : moves_(std::size_t{kLevels} * kValues), effects_(1) {
    std::mt19937 random(seed);
    const auto below = [&](std::uint32_t end) {
      return static_cast<std::uint32_t>(random() % end);
    };
    for (std::uint32_t index = 0; index < kLevels * kValues * kActions; ++index) {
      reactions_.push_back(below(3) == 0 ? kDisabled : below(kValues));
    }
    for (std::uint32_t count = 0; count < 22; ++count) {
      const Level source = below(kLevels);
      std::vector<Effect> effects;
      for (Level level = 0; level < kLevels; ++level) {
        if (level != source && below(4) == 0) effects.push_back({level, below(kActions)});
      }
      const Event event = events_.intern(source, effects);
      if (event == effects_.size()) effects_.push_back(effects);
      std::vector<Move>& moves = moves_[source * kValues + below(kValues)];
      moves.push_back({event, below(kValues)});
      std::sort(moves.begin(), moves.end());
    }
  }

  Moves moves(Level level, Value value) override { return {moves_[level * kValues + value]}; }
  Value react(Level level, Value value, Action action) override {
    return reactions_[(level * kValues + value) * kActions + action];
  }
  const Events& events() const override { return events_; }
  std::uint64_t work() const override { return 0; }

  std::set<std::vector<Value>> reachable_one_by_one() {
    std::vector<std::vector<Value>> open{std::vector<Value>(kLevels)};
    std::set<std::vector<Value>> seen{open[0]};
    while (!open.empty()) {
      const std::vector<Value> state = std::move(open.back());
      open.pop_back();
      for (Level level = 0; level < kLevels; ++level) {
        for (const Move& move : moves(level, state[level]).list) {
          std::vector<Value> next = state;
          next[level] = move.next;
          for (const Effect& effect : effects_[move.event]) {
            next[effect.level] = react(effect.level, next[effect.level], effect.action);
          }
          if (std::count(next.begin(), next.end(), kDisabled) == 0 && seen.insert(next).second) {
            open.push_back(next);
          }
        }
      }
    }
    return seen;
  }

 private:
  std::vector<std::vector<Move>> moves_;
  std::vector<Value> reactions_;
  std::vector<std::vector<Effect>> effects_;
  Events events_;
};

bool holds_tuple(const Forest& forest, Node node, const std::vector<Value>& tuple) {
  for (auto value = tuple.rbegin(); value != tuple.rend(); ++value) {
    const std::span<const Edge> edges = forest.edges(node);
    const auto edge = std::find_if(edges.begin(), edges.end(),
                                   [&](const Edge& each) { return each.value == *value; });
    if (edge == edges.end()) return false;
    node = edge->child;
  }
  return node == kLeaf;
}

TEST(Saturation, ReachesJustTheStatesOfAPlainSearchHoweverOftenItPauses) {
  std::size_t total = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    RandomRules rules(seed);
    Saturation saturation(rules, std::vector<Value>(RandomRules::kLevels));
    std::optional<Node> reached;
    while (!reached) reached = saturation.run(saturation.work() + (seed % 4 == 0 ? 0 : 1000));
    const std::set<std::vector<Value>> expected = rules.reachable_one_by_one();
    ASSERT_EQ(saturation.forest().count(*reached), expected.size()) << seed;
    for (const std::vector<Value>& state : expected) {
      ASSERT_TRUE(holds_tuple(saturation.forest(), *reached, state)) << seed;
    }
    total += expected.size();
  }
  EXPECT_GT(total, 20'000);
}

TEST(ListTable, KeepsItsNumbersAndItsListsWhileItGrows) {
  ListTable<Value> table;
  const auto list = [](Value number) { return std::vector<Value>(number % 7 + 1, number / 7); };
  const Value* const first = table[table.intern(list(0))].data();
  for (int pass = 0; pass < 2; ++pass) {
    for (Value number = 0; number < 200'000; ++number)
      ASSERT_EQ(table.intern(list(number)), number);
  }
  EXPECT_EQ(table.intern({}), 200'000);
  EXPECT_EQ(table[0].data(), first);
  EXPECT_TRUE(std::ranges::equal(table[12'345], list(12'345)));
}

TEST(Forest, ACountStopsAtTheGreatestNumber) {
  Forest forest;
  Node node = kLeaf;
  for (int level = 0; level < 70; ++level) {
    node = forest.make(std::vector<Edge>{{0, node}, {1, node}});
    if (level == 9) {
      EXPECT_EQ(forest.count(node), 1024);
    }
  }
  EXPECT_EQ(forest.count(node), UINT64_MAX);
}

}  // namespace
}  // namespace plateau::abstraction::diagram
