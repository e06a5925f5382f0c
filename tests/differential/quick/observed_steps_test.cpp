// Blocks that go ahead although a spec sees them. PLATEAU_SEEDS sets the number of puzzles.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "frontend/link/select.h"
#include "tests/checking/checking.h"
#include "tests/differential/quick/spec_puzzle.h"

namespace plateau::testing {
namespace {

Checked check_text(const std::string& text, bool reduce = true) {
  const frontend::Loaded loaded = frontend::load_text(text);
  if (!loaded.program) return {.summary = load_errors(loaded)};
  return check(*loaded.program, select_tests(*loaded.program).tests.at(0), {.reduce = reduce});
}

bool has_used(const Checked& checked, std::string_view technique) {
  return std::ranges::count(checked.result.techniques, technique) != 0;
}

TEST(SpecPuzzles, HaveTheVerdictOfAPlainSearch) {
  const char* wanted = std::getenv("PLATEAU_SEEDS");
  const std::uint64_t count = wanted != nullptr ? std::stoull(wanted) : 700;
  std::uint64_t failing = 0;
  std::uint64_t ahead = 0;
  std::uint64_t commuting = 0;
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    const std::string text = write_spec_puzzle(seed);
    const Checked plain = check_text(text, false);
    const Checked reduced = check_text(text);
    ASSERT_TRUE(plain.error || plain.summary == "safe") << plain.summary << '\n' << text;
    ASSERT_EQ(reduced.summary, plain.summary) << "seed " << seed << '\n' << text;
    failing += plain.error ? 1 : 0;
    ahead += has_used(reduced, "observed-steps") ? 1 : 0;
    commuting += has_used(reduced, "commuting-observations") ? 1 : 0;
  }
  std::cout << failing << " fail, " << ahead << " take observed steps ahead, " << commuting
            << " commute them\n";
  EXPECT_GT(failing, count / 4);
  EXPECT_LT(failing, count / 4 * 3);
  EXPECT_GT(ahead, count / 2);
  EXPECT_GT(commuting, count / 10);
}

TEST(ObservedSteps, ASpecThatKeepsAMapIsJudgedOneKeyAtATime) {
  const Checked checked = check_text(R"(
    event Owns: (key: int, node: machine);
    spec OneOwner observes Owns {
      var owners: map[int, machine];
      start state Watching { on Owns do (e: (key: int, node: machine)) {
        if (e.key in keys(owners)) { assert owners[e.key] == e.node; }
        owners[e.key] = e.node;
      } }
    }
    machine Node { start state Owning { entry (key: int) {
      announce Owns, (key = key, node = this);
    } } }
    machine Main { start state Creating { entry {
      var key: int;
      while (key < 20) { new Node(key); key = key + 1; }
    } } })");
  EXPECT_EQ(checked.summary, "safe");
  EXPECT_TRUE(has_used(checked, "commuting-observations"));
  EXPECT_LT(checked.result.stored_states, 100);
}

// Were the one machine that the spec sees to go ahead, it would always cool the spec in time.
TEST(ObservedSteps, AnEndlessBlockStillStarvesTheMachineThatWouldCoolASpec) {
  const Checked checked = check_text(R"(
    event Cool; event Noise;
    spec Waits observes Cool {
      start hot state Waiting { on Cool goto Done; }
      cold state Done {}
    }
    machine Cooler { start state S { entry { announce Cool; } } }
    machine Main { start state S { entry {
      new Cooler();
      new Hog();
    } } }
    machine Hog { start state S { entry { while (true) { announce Noise; } } } })");
  EXPECT_EQ(checked.result.liveness, abstraction::Liveness::Violated) << checked.summary;
}

}  // namespace
}  // namespace plateau::testing
