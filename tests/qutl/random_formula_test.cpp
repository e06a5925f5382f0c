// Compares the automata with the definitions, read directly, on seeded random formulas.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <functional>
#include <random>
#include <string_view>

#include "tests/qutl/words.h"

namespace plateau::qutl {
namespace {

struct Sample {
  std::string text;
  std::function<bool(std::string_view)> holds;
};

// Formulas mention a, b and c; queues also hold d.
class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t limit) { return random_() % limit; }

  std::string word(std::size_t length, std::size_t events = 4) {
    std::string result;
    while (result.size() < length) result += static_cast<char>('a' + below(events));
    return result;
  }

  // Often a conjunction, since those are split into factors.
  Sample formula() {
    if (below(2) == 0) return formula(3);
    return binary(0, formula(below(3)), below(2) == 0 ? count() : formula(1));
  }

 private:
  Sample formula(std::size_t depth) {
    if (depth == 0) return below(3) == 0 ? count() : atom();
    const Sample first = formula(depth - 1);
    if (below(2) == 0) return unary(below(4), first);
    const std::size_t kind = below(3);
    return binary(kind, first, formula(below(depth)));
  }

  Sample atom() {
    if (below(10) == 0) {
      const bool value = below(2) == 0;
      return {value ? "true" : "false", [=](std::string_view) { return value; }};
    }
    const std::string event = word(1, 3);
    return {event, [=](std::string_view queue) { return queue.starts_with(event); }};
  }

  Sample count() {
    const std::string event = word(1, 3);
    const std::size_t kind = below(5);
    const auto limit = static_cast<std::ptrdiff_t>(below(3));
    return {"#" + event + std::array{"<", "<=", "==", ">=", ">"}[kind] + std::to_string(limit),
            [=](std::string_view queue) {
              const auto n = std::count(queue.begin(), queue.end(), event[0]);
              return std::array{(n < limit), n <= limit, n == limit, n >= limit, n > limit}[kind];
            }};
  }

  static Sample unary(std::size_t kind, const Sample& f) {
    return {std::array{"!(", "X(", "F(", "G("}[kind] + f.text + ")", [=](std::string_view queue) {
              if (kind == 0) return !f.holds(queue);
              if (kind == 1) return !queue.empty() && f.holds(queue.substr(1));
              std::size_t places = 0;
              for (std::size_t i = 0; i < queue.size(); ++i) places += f.holds(queue.substr(i));
              return kind == 2 ? places > 0 : places == queue.size();
            }};
  }

  static Sample binary(std::size_t kind, const Sample& f, const Sample& g) {
    return {"(" + f.text + std::array{" && ", " || ", " => "}[kind] + g.text + ")",
            [=](std::string_view queue) {
              if (kind == 0) return f.holds(queue) && g.holds(queue);
              return (kind == 1 ? f.holds(queue) : !f.holds(queue)) || g.holds(queue);
            }};
  }

  std::mt19937 random_;
};

// Which of these exist: a concretization that satisfies the formula; one that an appended letter
// breaks; one that the removal breaks.
using Answers = std::array<bool, 3>;

class Enumeration {
 public:
  Enumeration(const Formula& formula, const QueueLts& lts, Letter appended, std::size_t removed)
      : formula_(formula), lts_(lts), appended_(appended), removed_(removed) {}

  Answers with_repeats_up_to(int repeats) {
    extend(0, repeats);
    return answers_;
  }

 private:
  void extend(std::size_t segments, int repeats) {
    if (segments == lts_.size()) {
      judge();
    } else {
      if (segments == removed_) removed_position_ = std::ssize(queue_);
      extend_with(lts_[segments].letter, segments + 1, repeats);
    }
    if (segments == 0 || repeats == 0) return;
    for (const Letter letter : lts_[segments - 1].repeats) {
      extend_with(letter, segments, repeats - 1);
    }
  }

  void extend_with(Letter letter, std::size_t segments, int repeats) {
    queue_.push_back(letter);
    extend(segments, repeats);
    queue_.pop_back();
  }

  void judge() {
    if (!formula_.holds(queue_)) return;
    answers_[0] = true;
    std::vector<Letter> changed = queue_;
    changed.push_back(appended_);
    answers_[1] = answers_[1] || !formula_.holds(changed);
    changed.pop_back();
    changed.erase(changed.begin() + removed_position_);
    answers_[2] = answers_[2] || !formula_.holds(changed);
  }

  const Formula& formula_;
  const QueueLts& lts_;
  Letter appended_;
  std::size_t removed_;
  std::ptrdiff_t removed_position_ = 0;
  std::vector<Letter> queue_;
  Answers answers_{};
};

TEST(RandomFormulas, TruthFollowsTheDefinition) {
  Generator generator(1);
  for (int i = 0; i < 2000; ++i) {
    const Sample sample = generator.formula();
    const Formula formula = formula_of(sample.text);
    for (std::size_t j = 0; j < 32; ++j) {
      const std::string word = generator.word(j % 8);
      ASSERT_EQ(holds_of(formula, word), sample.holds(word)) << sample.text << " on " << word;
    }
  }
}

TEST(RandomFormulas, AbstractAnswersEqualThoseOfEnumeratedConcretizations) {
  constexpr int kTrials = 4000;
  Generator generator(2);
  std::array<int, 3> yes{};
  for (int i = 0; i < kTrials; ++i) {
    const std::string text = generator.formula().text;
    const Formula formula = formula_of(text);
    const std::string word = generator.word(1 + generator.below(4));
    QueueLts lts = lts_of(formula, word, generator.below(3));
    if (i % 4 == 0) lts[0].repeats = letters_of(formula, generator.word(2));  // Of no α.
    const Letter appended = formula.letter(generator.word(1));
    const std::size_t removed = generator.below(lts.size());

    const Answers answers = {satisfiable(formula, lts), can_break_by_append(formula, lts, appended),
                             can_break_by_removal(formula, lts, removed)};
    Enumeration enumeration(formula, lts, appended, removed);
    Answers expected = enumeration.with_repeats_up_to(3);
    if (answers != expected) expected = enumeration.with_repeats_up_to(7);
    ASSERT_EQ(answers, expected) << text << " on " << word << ", trial " << i;
    for (std::size_t q = 0; q < yes.size(); ++q) yes[q] += answers[q];
  }
  for (const int times : yes) {
    EXPECT_GT(times, kTrials / 50);
    EXPECT_LT(times, kTrials * 9 / 10);
  }
}

}  // namespace
}  // namespace plateau::qutl
