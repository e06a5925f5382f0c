#include <gtest/gtest.h>

#include <cstdint>

#include "tests/differential/compare/tally.h"
#include "tests/differential/compare/trial.h"
#include "tests/differential/reference/generator.h"
#include "tests/differential/reference/printer.h"
#include "tests/differential/reference/puzzle.h"

namespace plateau::compare {
namespace {

constexpr std::uint64_t kWork = 20'000;

// Stops at the first fault.
Tally run_seeds(reference::Program (*family)(std::uint64_t), std::uint64_t count) {
  Tally tally;
  for (std::uint64_t seed = 0; seed < count && tally.faulty == 0; ++seed) {
    const Trial trial = run_trial(family(seed), seed, kWork);
    tally.add(trial);
    for (const Fault& fault : trial.faults) {
      ADD_FAILURE() << "seed " << seed << ", plateau check" << flags(fault.setting) << ": "
                    << fault.cause;
    }
  }
  return tally;
}

TEST(Differential, NoVerdictOnARandomProgramContradictsTheExplorer) {
  constexpr std::uint64_t kPrograms = 1000;
  const Tally tally = run_seeds(reference::generate, kPrograms);
  if (HasFailure()) return;
  // Agreement would mean little if the programs were trivial, or the checker decided none of them.
  SCOPED_TRACE(describe(tally));
  EXPECT_GE(tally.deep_bugs, kPrograms / 25);
  EXPECT_GE(tally.broken_invariants, kPrograms / 25);
  EXPECT_GE(tally.unbounded.by_default, kPrograms / 4);
  EXPECT_GE(tally.unbounded.by_algorithm_1, kPrograms / 20);
  EXPECT_GE(tally.hot.trapped, kPrograms / 200);
  EXPECT_GE(tally.hot.proved, kPrograms / 200);
}

TEST(Differential, NoVerdictOnAPuzzleContradictsTheExplorer) {
  constexpr std::uint64_t kPuzzles = 1000;
  const Tally tally = run_seeds(reference::generate_puzzle, kPuzzles);
  if (HasFailure()) return;
  EXPECT_GE(tally.buggy, kPuzzles / 3) << describe(tally);
  EXPECT_GE(tally.hot.trapped, kPuzzles / 25);
  EXPECT_GE(tally.hot.proved, kPuzzles / 25);
}

TEST(Generator, GivesTheSameProgramForTheSameSeed) {
  EXPECT_EQ(print(reference::generate(7)), print(reference::generate(7)));
  EXPECT_NE(print(reference::generate(7)), print(reference::generate(8)));
}

}  // namespace
}  // namespace plateau::compare
