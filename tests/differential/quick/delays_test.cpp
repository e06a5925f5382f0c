// The delay-bounded search against an enumeration that stores nothing, and plays each run anew.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "checker/delays/delay_search.h"
#include "frontend/bytecode/code.h"
#include "frontend/compile.h"
#include "frontend/link/select.h"
#include "frontend/load.h"
#include "tests/differential/reference/generator.h"
#include "tests/differential/reference/printer.h"
#include "tests/differential/reference/puzzle.h"

namespace plateau::checker {
namespace {

constexpr std::uint32_t kDelaysEnumerated = 2;
constexpr std::uint64_t kStepsEnumerated = 24;

class Enumeration {
 public:
  Enumeration(const Subject& subject, std::uint32_t delays, std::uint64_t steps,
              const std::optional<UsualAnswers>& usual)
      : run_(subject, budget_), delays_(delays), steps_(steps), usual_(usual) {}

  // Nothing if there are too many runs.
  std::optional<bool> some_run_fails() {
    constexpr int kMostRuns = 400;
    for (int runs = 0; runs < kMostRuns; ++runs) {
      if (plays_to_failure()) return true;
      while (!path_.empty() && ++path_.back().taken == path_.back().ways) path_.pop_back();
      if (path_.empty()) return false;
    }
    return std::nullopt;
  }

 private:
  struct Fork {
    std::uint32_t taken = 0;
    std::uint32_t ways = 0;
  };

  bool plays_to_failure() {
    struct EndlessChoosing {};
    constexpr std::size_t kMostForks = 200;
    std::size_t forks = 0;
    const frontend::Chooser decide = [&](std::uint32_t ways) {
      if (forks == kMostForks) throw EndlessChoosing{};
      if (forks == path_.size()) path_.push_back({0, ways});
      return path_[forks++].taken;
    };
    run_.restart();
    std::uint32_t delays_left = delays_;
    const frontend::Chooser answer = [&](std::uint32_t width) {
      if (!usual_) return decide(width);
      const std::uint32_t option = decide(delays_left > 0 ? width : 1);
      delays_left -= option > 0 ? 1 : 0;
      const auto usual = usual_->find(run_.execution().place_of_choice());
      return usual != usual_->end() && usual->second ? width - 1 - option : option;
    };
    std::size_t next = 0;
    try {
      for (std::uint64_t step = 0; step < steps_ && !run_.over(); ++step) {
        const std::vector<std::size_t> enabled = run_.execution().enabled();
        const auto turn = std::lower_bound(enabled.begin(), enabled.end(), next) - enabled.begin();
        const std::uint32_t delays =
            decide(std::min(delays_left + 1, static_cast<std::uint32_t>(enabled.size())));
        delays_left -= delays;
        const std::size_t machine = enabled[(turn + delays) % enabled.size()];
        if (run_.step(machine, answer) == frontend::StepResult::Disabled) return false;
        next = machine + 1;
      }
    } catch (const EndlessChoosing&) {
      return false;
    }
    return run_.failed();
  }

  engine::Budget budget_;
  Run run_;
  std::uint32_t delays_;
  std::uint64_t steps_;
  std::optional<UsualAnswers> usual_;
  std::vector<Fork> path_;
};

struct DelayTally {
  int guarantees = 0;
  int guarantees_before_bugs = 0;
  int delayed_bugs = 0;
};

void check_guarantees(const Subject& plain, const DelaySearch& search,
                      const std::optional<UsualAnswers>& usual, DelayTally& tally) {
  const std::optional<DelayCoverage> coverage = search.coverage();
  if (!coverage || !coverage->narrowed_choices.empty()) return;
  for (const auto& [delays, steps] : coverage->guarantees) {
    const std::optional<bool> fails =
        Enumeration(plain, std::min(delays, kDelaysEnumerated),
                    std::min(steps.value_or(kStepsEnumerated), kStepsEnumerated), usual)
            .some_run_fails();
    if (!fails) continue;
    EXPECT_FALSE(*fails) << delays << " delays, " << steps.value_or(0) << " steps";
    ++(search.bug() ? tally.guarantees_before_bugs : tally.guarantees);
  }
}

void check_delayed_bug(const Subject& plain, const DelaySearch::Bug& bug,
                       const std::optional<UsualAnswers>& usual, DelayTally& tally) {
  const engine::Budget budget;
  Run run(plain, budget);
  for (const frontend::ScheduledStep& step : bug.schedule) {
    ASSERT_EQ(run.follow(step, nullptr), std::nullopt);
  }
  EXPECT_TRUE(run.failed());
  // The enumeration does not pass over a machine that an assumption stops.
  if (plain.code->has_assumptions) return;
  EXPECT_TRUE(
      Enumeration(plain, bug.delays, bug.schedule.size(), usual).some_run_fails().value_or(true));
  tally.delayed_bugs += bug.delays > 0 ? 1 : 0;
}

DelayTally compare_with_enumeration(reference::Program (*family)(std::uint64_t),
                                    std::uint64_t count, bool prices_choices = false) {
  constexpr std::uint64_t kWork = 60'000;
  DelayTally tally;
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    const frontend::Loaded loaded = frontend::load_text(print(family(seed)));
    const Subject plain{.code =
                            compile(*loaded.program, select_tests(*loaded.program).tests.front())};
    const engine::Budget budget;
    const Subject subject = reduced(plain);
    std::optional<UsualAnswers> usual;
    std::uint64_t work = 0;
    if (prices_choices) usual = find_usual_answers(subject, budget, work);
    DelaySearch search(subject, budget, usual);
    while (!search.is_over() && search.work() < kWork) search.advance();
    check_guarantees(plain, search, usual, tally);
    if (const auto& bug = search.bug()) check_delayed_bug(plain, *bug, usual, tally);
  }
  return tally;
}

TEST(DelayBounding, AgreesWithEnumerationOnRandomPrograms) {
  const DelayTally tally = compare_with_enumeration(reference::generate, 200);
  EXPECT_GE(tally.guarantees, 150);
  EXPECT_GE(tally.guarantees_before_bugs, 40);
  EXPECT_GE(tally.delayed_bugs, 5);
}

TEST(DelayBounding, AgreesWithEnumerationWhereUnusualAnswersCostDelays) {
  const DelayTally tally = compare_with_enumeration(reference::generate, 200, true);
  EXPECT_GE(tally.guarantees, 150);
  EXPECT_GE(tally.guarantees_before_bugs, 40);
  EXPECT_GE(tally.delayed_bugs, 5);
}

TEST(DelayBounding, AgreesWithEnumerationOnPuzzles) {
  const DelayTally tally = compare_with_enumeration(reference::generate_puzzle, 300);
  EXPECT_GE(tally.guarantees, 100);
  EXPECT_GE(tally.guarantees_before_bugs, 150);
  EXPECT_GE(tally.delayed_bugs, 30);
}

}  // namespace
}  // namespace plateau::checker
