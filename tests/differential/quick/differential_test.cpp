#include <gtest/gtest.h>

#include <cstdint>

#include "tests/differential/compare/tally.h"
#include "tests/differential/compare/trial.h"
#include "tests/differential/reference/generator.h"
#include "tests/differential/reference/printer.h"

namespace plateau::compare {
namespace {

constexpr std::uint64_t kProgramsInABatch = 400;
constexpr std::uint64_t kWork = 20'000;

// Stops at the first fault.
Tally run_batch(std::uint64_t batch) {
  Tally tally;
  for (std::uint64_t index = 0; index < kProgramsInABatch && tally.faulty == 0; ++index) {
    const std::uint64_t seed = batch * kProgramsInABatch + index;
    const Trial trial = run_trial(reference::generate(seed), seed, kWork);
    tally.add(trial);
    for (const Fault& fault : trial.faults) {
      ADD_FAILURE() << "plateau check" << flags(fault.setting) << ": " << fault.cause
                    << "\nTo see the program shrunk: differential run " << seed << " 1";
    }
  }
  return tally;
}

class RandomPrograms : public testing::TestWithParam<int> {};

TEST_P(RandomPrograms, GetNoVerdictThatTheExplorerContradicts) {
  const Tally tally = run_batch(GetParam());
  if (HasFailure()) return;
  // Agreement would mean little if the programs were trivial, or the checker decided none of them.
  EXPECT_GE(tally.deep_bugs, kProgramsInABatch / 25) << describe(tally);
  EXPECT_GE(tally.broken_invariants, kProgramsInABatch / 25) << describe(tally);
  EXPECT_GE(tally.unbounded.by_default, kProgramsInABatch / 4) << describe(tally);
  EXPECT_GE(tally.unbounded.by_algorithm_1, kProgramsInABatch / 10) << describe(tally);
}

INSTANTIATE_TEST_SUITE_P(Batch, RandomPrograms, testing::Range(0, 4));

TEST(Generator, GivesTheSameProgramForTheSameSeed) {
  EXPECT_EQ(print(reference::generate(7)), print(reference::generate(7)));
  EXPECT_NE(print(reference::generate(7)), print(reference::generate(8)));
}

}  // namespace
}  // namespace plateau::compare
