// Blocks that go ahead although a spec sees them. PLATEAU_SEEDS sets the number of puzzles.
#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>

#include "frontend/link/select.h"
#include "tests/checking/checking.h"
#include "tests/differential/quick/spec_puzzle.h"
#include "tests/program_count.h"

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
  const std::uint64_t count = program_count("PLATEAU_SEEDS", 700);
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

// The eighth message lies beyond the bound at which the abstract states stop growing.
TEST(ObservedSteps, AMachineThatASpecFirstSeesInTheTestOfConvergenceSpoilsTheProof) {
  const Checked checked = check_text(R"(
    event Item; event Go; event End; event Wake; event Idle; event Set; event Check;
    spec Order observes Set, Check {
      var is_set: bool;
      start state S { on Set do { is_set = true; } on Check do { assert !is_set; } }
    }
    machine Main { start state S { entry {
      var counter: machine;
      counter = new Counter();
      while ($) { send counter, Item; }
      send counter, End;
      send counter, Go;
    } } }
    machine Counter {
      var setter: machine;
      var items: int;
      start state Waiting { entry { setter = new Setter(); } defer Item, End; on Go goto Counting; }
      state Counting {
        on Item do { if (items < 8) { items = items + 1; } }
        on End do {
          send setter, Wake;
          send setter, Idle;
          if (items == 8) { announce Check; }
          goto Done;
        }
      }
      state Done {}
    }
    machine Setter { start state S { on Wake do { if ($) { announce Set; } } ignore Idle; } })");
  EXPECT_TRUE(checked.error) << checked.summary;
}

TEST(ObservedSteps, NoStepThatLeavesAMachineStuckHidesATrapInAnEndlessBlock) {
  for (const std::string step :
       {"entry { announce Note; assume false; }", "entry { new Idler(); assume false; }",
        "entry { new Idler(); new Stuck(); }",
        "entry { send this, Note; } on Note do { assume false; }"}) {
    const Checked checked = check_text(R"(
      event Heat; event Note;
      spec Cools observes Heat { start cold state C { on Heat goto H; } hot state H { ignore Heat; } }
      spec Notes observes Note { start state S { on Note do {} } }
      machine Main { start state S { entry { new Quitter(); new Hog(); } } }
      machine Idler { start state S {} }
      machine Stuck { start state S { entry { assume false; } } }
      machine Hog { start state S { entry { while (true) { announce Heat; } } } }
      machine Quitter { start state S { )" +
                                       step + " } }");
    EXPECT_EQ(checked.result.liveness, abstraction::Liveness::Violated) << step;
  }
}

TEST(ObservedSteps, ASpecIsNotLedIntoAStateOrALoopThatNoRunReaches) {
  for (const std::string second_time :
       {"goto Twice;", "while (turns >= 0) { turns = turns + 1; }"}) {
    const Checked checked = check_text(R"(
      event Once; event Other;
      machine First { start state S { entry { announce Once; } } }
      machine Second { start state S { entry { announce Other; } } }
      machine Main { start state S { entry { new First(); new Second(); } } }
      spec Counts observes Once, Other {
        var is_seen: bool;
        state Twice { on Once do { assert is_seen; } ignore Other; }
        start state S {
          ignore Other;
          on Once do { var turns: int; if (is_seen) { )" +
                                       second_time + R"( } is_seen = true; assert turns < 1; }
        }
      })");
    EXPECT_EQ(checked.summary, "safe");
    EXPECT_FALSE(has_used(checked, "commuting-observations")) << second_time;
  }
}

}  // namespace
}  // namespace plateau::testing
