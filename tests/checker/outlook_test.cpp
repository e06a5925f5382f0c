#include "checker/effort/outlook.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

namespace plateau::checker {
namespace {

constexpr std::size_t kLargeProgram = 5'000;

// What hunts have earned for each unit of a search, once it has done so much work.
double share_after(std::size_t instructions, double work, const std::function<double(int)>& width,
                   std::uint64_t steps_of_runs = 200, bool runs_end = true) {
  constexpr std::uint64_t kWorkOfAState = 20;
  Outlook outlook(instructions);
  outlook.note_runs(steps_of_runs, runs_end);
  Outlook::Level level{.bound = 1};
  for (int depth = 0; static_cast<double>(level.work) < work && width(depth) >= 1; ++depth) {
    level.states += static_cast<std::uint64_t>(width(depth));
    level.work = kWorkOfAState * level.states;
    outlook.note(level);
  }
  const Outlook::Earnings earned = outlook.earned(level.work);
  return (earned.beside + earned.yielded) / static_cast<double>(level.work);
}

double doubling(int depth) {
  return std::exp2(depth);
}

TEST(Outlook, ASearchWhoseLevelsKeepDoublingSoonLeavesMostOfTheWorkToHunts) {
  EXPECT_GT(share_after(kLargeProgram, 40e6, doubling), 4);
}

TEST(Outlook, ASearchWhoseGrowthDeclinesKeepsMostOfTheWork) {
  const auto bell = [](int depth) { return 1e5 * std::exp(-std::pow(depth - 30, 2) / 80); };
  EXPECT_LT(share_after(kLargeProgram, 1e9, bell), 0.25);
}

TEST(Outlook, ASmallProgramGivesHuntsUnderATenthForSomeSeconds) {
  EXPECT_LT(share_after(120, 60e6, doubling), 0.1);
  EXPECT_GT(share_after(120, 600e6, doubling), 4);
}

double cubic(int depth) {
  return std::pow(depth + 1, 3);
}

TEST(Outlook, EndlessRunsOfALargeProgramGetMostOfTheWorkThoughTheLevelsWidenSlowly) {
  EXPECT_GT(share_after(kLargeProgram, 30e6, cubic, 3'000, false), 8);
  EXPECT_LT(share_after(kLargeProgram, 30e6, cubic, 3'000, true), 1);
  EXPECT_LT(share_after(400, 30e6, cubic, 3'000, false), 1);
}

TEST(Outlook, ShortRunsLeaveASlowlyWideningSearchMostOfTheWork) {
  EXPECT_LT(share_after(kLargeProgram, 120e6, cubic, 20), 0.5);
  EXPECT_GT(share_after(kLargeProgram, 120e6, cubic, 200), 1);
}

TEST(Outlook, AnEndThatIsForeseenInVainIsNotBelievedAgain) {
  const auto ever_narrower = [](int depth) { return 1e4 / std::sqrt(depth + 1); };
  EXPECT_GT(share_after(kLargeProgram, 90e6, ever_narrower, 3'000, false), 4);
  const auto bell = [](int depth) { return 5e4 * std::exp(-std::pow(depth - 25, 2) / 80); };
  EXPECT_LT(share_after(kLargeProgram, 1e9, bell, 3'000, false), 1.5);
}

TEST(Outlook, HuntsKeepTheirEarningsWhenTheSearchBeginsAgain) {
  Outlook outlook(kLargeProgram);
  outlook.note({1, 1'000'000, 100'000'000});
  const Outlook::Earnings before = outlook.earned(100'000'000);
  outlook.begin_search();
  EXPECT_GT(before.yielded, 0);
  EXPECT_EQ(outlook.earned(0).beside, before.beside + before.yielded);
}

}  // namespace
}  // namespace plateau::checker
