// In a check, the search often finds a bug before a prover could miss it. Here each ladder of the
// saturation prover works alone.
#include "abstraction/provers/saturation.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <optional>
#include <utility>

#include "tests/differential/compare/subject.h"
#include "tests/differential/reference/explorer.h"
#include "tests/differential/reference/generator.h"
#include "tests/differential/reference/puzzle.h"
#include "tests/program_count.h"

namespace plateau::abstraction {
namespace {

struct LadderTally {
  std::uint64_t buggy = 0;
  std::uint64_t proofs = 0;
  std::uint64_t live = 0;
};

// The strongest proof that the ladder comes to.
std::optional<Grounds> climb_alone(engine::Model& model, engine::Budget& budget,
                                   bulk::Precision first) {
  constexpr std::uint64_t kWork = 60'000;
  SaturationProver prover(model, budget, bulk::Aim::Liveness, {first});
  std::optional<Grounds> proof;
  while (prover.has_attempts() && prover.work() < kWork) {
    if (std::optional<Grounds> found = prover.advance(kWork / 8)) proof = std::move(found);
  }
  return proof;
}

LadderTally climb_ladders(reference::Program (*family)(std::uint64_t), std::uint32_t usual) {
  const std::uint64_t count = testing::program_count("PLATEAU_SEEDS", usual);
  LadderTally tally;
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    const reference::Program program = family(seed);
    const reference::Exploration explored = explore(program, {reference::kLongestQueue, 1'000});
    const bool is_buggy = explored.bug.has_value();
    tally.buggy += is_buggy ? 1 : 0;
    const compare::Subject subject(program);
    engine::Budget budget;
    const auto model = subject.model(budget);
    // No program this small crowds a queue.
    std::vector<bulk::Precision> ladders = SaturationProver::usual_ladders();
    ladders.push_back({bulk::Rung::Bag, 1, bulk::Spread::Now});
    for (const bulk::Precision first : ladders) {
      const std::optional<Grounds> proof = climb_alone(*model, budget, first);
      if (!proof) continue;
      ++tally.proofs;
      EXPECT_FALSE(is_buggy) << "seed " << seed << ", rung " << static_cast<int>(first.rung);
      if (!proof->proves_liveness || !explored.has_hot_states) continue;
      ++tally.live;
      EXPECT_FALSE(explored.traps.certain)
          << "seed " << seed << ", rung " << static_cast<int>(first.rung);
    }
  }
  ::testing::Test::RecordProperty("buggy", static_cast<int>(tally.buggy));
  ::testing::Test::RecordProperty("proofs", static_cast<int>(tally.proofs));
  ::testing::Test::RecordProperty("live", static_cast<int>(tally.live));
  return tally;
}

TEST(Ladders, NoneProvesARandomProgramThatHasABug) {
  const LadderTally tally = climb_ladders(reference::generate, 300);
  EXPECT_GE(tally.buggy, 40);
  EXPECT_GE(tally.proofs, 400);
  EXPECT_GE(tally.live, 40);
}

TEST(Ladders, NoneProvesAPuzzleThatHasABug) {
  const LadderTally tally = climb_ladders(reference::generate_puzzle, 500);
  EXPECT_GE(tally.buggy, 150);
  EXPECT_GE(tally.proofs, 150);
}

}  // namespace
}  // namespace plateau::abstraction
