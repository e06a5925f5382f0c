// Each way of deciding liveness, alone, against a plain search.
#include <gtest/gtest.h>

#include <cstdint>

#include "abstraction/deepening.h"
#include "abstraction/provers/closure.h"
#include "abstraction/provers/saturation.h"
#include "tests/abstraction/hot_system.h"
#include "tests/program_count.h"

namespace plateau::abstraction {
namespace {

using testing::hot_system;
using testing::TableModel;

constexpr std::uint64_t kWorkOnASystem = 10'000;

Result search_to_bound(TableModel& model, std::uint32_t bound, bool reduce) {
  engine::Budget budget;
  engine::Pace pace{budget};
  const Options options{.max_bound = bound, .prover = Prover::Closure, .reduce = reduce};
  Result result;
  for (Deepening search(model, options, pace, result); !search.is_over();) search.advance();
  return result;
}

bool closure_shows_liveness(TableModel& model, bool reduce) {
  engine::Budget budget;
  engine::Pace pace{budget};
  const Options options{.prefix = 0, .reduce = reduce};
  const UserInvariants invariants(model, options.invariants);
  Closure closure(model, options, invariants, pace);
  closure.allow_prefixes_to(0);
  while (closure.has_attempts() && closure.work() < kWorkOnASystem) {
    if (const std::optional<Grounds> grounds = closure.advance()) return grounds->proves_liveness;
  }
  return false;
}

bool ladder_shows_liveness(TableModel& model, bulk::Precision first) {
  engine::Budget budget;
  SaturationProver prover(model, budget, bulk::Aim::Liveness, {first});
  while (prover.has_attempts() && prover.work() < 2 * kWorkOnASystem) {
    const std::optional<Grounds> grounds = prover.advance(kWorkOnASystem / 8);
    if (grounds && grounds->proves_liveness) return true;
  }
  return false;
}

TEST(RandomHotSystems, TheSearchFindsOnlyRealTrapsAndMissesNone) {
  int traps = 0;
  int proofs = 0;
  for (std::uint64_t seed = 0; seed < testing::program_count("PLATEAU_SEEDS", 1'000); ++seed) {
    TableModel model = hot_system(seed);
    const Result result = search_to_bound(model, 3, seed % 2 == 0);
    if (result.liveness == Liveness::Violated) {
      ++traps;
      ASSERT_FALSE(can_cool_after(model, result.counterexample.value().path)) << "seed " << seed;
    } else if (result.liveness == Liveness::Proved) {
      ++proofs;
      ASSERT_FALSE(has_certain_trap(model)) << "seed " << seed;
    }
  }
  RecordProperty("traps", traps);
  RecordProperty("proofs", proofs);
  EXPECT_GT(traps, 100);
  EXPECT_GT(proofs, 30);
}

TEST(RandomHotSystems, TheGameOnAClosureIsLostWhereThereIsATrap) {
  int proofs = 0;
  for (std::uint64_t seed = 0; seed < testing::program_count("PLATEAU_SEEDS", 1'000); ++seed) {
    TableModel model = hot_system(seed);
    if (!closure_shows_liveness(model, seed % 2 == 0)) continue;
    ++proofs;
    ASSERT_FALSE(has_certain_trap(model)) << "seed " << seed;
  }
  RecordProperty("proofs", proofs);
  EXPECT_GT(proofs, 50);
}

TEST(RandomHotSystems, EveryTeamLosesWhereThereIsATrap) {
  using bulk::Rung;
  const std::vector<bulk::Precision> ladders{
      {Rung::Ambient}, {Rung::Bag}, {Rung::Ordered}, {Rung::Bag, 1, bulk::Spread::Now}};
  int proofs = 0;
  for (std::uint64_t seed = 0; seed < testing::program_count("PLATEAU_SEEDS", 1'000); ++seed) {
    TableModel model = hot_system(seed);
    const auto proves = [&](bulk::Precision first) { return ladder_shows_liveness(model, first); };
    if (std::ranges::none_of(ladders, proves)) continue;
    ++proofs;
    ASSERT_FALSE(has_certain_trap(model)) << "seed " << seed;
  }
  RecordProperty("proofs", proofs);
  EXPECT_GT(proofs, 50);
}

}  // namespace
}  // namespace plateau::abstraction
