#include <absl/strings/str_cat.h>
#include <unistd.h>

#include <cstdlib>
#include <set>

#include "checker/hunt/hunt.h"
#include "engine/concurrent/crew.h"
#include "frontend/compile.h"
#include "frontend/link/select.h"
#include "frontend/load.h"
#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

using Hunting = CommandTest;

TEST_F(Hunting, AWideChoiceIsNotEnumeratedAndItsTraceHasTheSmallestValues) {
  Answer answer = ask({"check", program("wide.p"), "--memory", "2"});
  EXPECT_EQ(answer.exit_code, 1);
  EXPECT_EQ(answer.result["found_by"], "hunt");
  EXPECT_EQ(answer.result["states"], 0);
  EXPECT_EQ(answer.result["trace"].at(0)["payload"], "(a = 9000, b = 0, c = 0)");
}

TEST_F(Hunting, ABugBehindAnEndlessBoundIsFoundShrunkAndReplayed) {
  Answer answer = ask({"check", program("hidden.p"), "--memory", "2", "--trace", "t.json"});
  EXPECT_EQ(answer.result["verdict"], "unsafe");
  EXPECT_EQ(answer.result["found_by"], "hunt");
  EXPECT_EQ(answer.result["bound"], 21);
  EXPECT_EQ(answer.result["trace"].size(), 24);  // Two creations, 21 sends and one dequeue.
  EXPECT_EQ(run({"replay", "t.json"}).exit_code, 1);
}

TEST_F(Hunting, AShrunkRunNeedsNoLongerQueuesThanTheBugDoes) {
  for (const char* seed : {"0", "1", "2", "3"}) {
    Answer answer = ask({"check", program("backlog.p"), "--seed", seed, "--memory", "2"});
    EXPECT_EQ(answer.result["found_by"], "hunt") << seed;
    EXPECT_GT(answer.result["hunt"]["longest_queue"], 1) << seed;
    EXPECT_EQ(answer.result["bound"], 1) << seed;
  }
}

// Narrowing its choices misses, and the first search then ends with no error.
TEST_F(Hunting, ASearchThatBeginsAgainStillGetsItsChanceAtAShortestTrace) {
  folder.write("bank.p", R"(event Take: int; event Left: int;
machine Main { var bank: machine; start state S {
  entry { var balance: int; balance = choose(100) + 10; bank = new Bank((this, balance)); Ask(balance); }
  on Left do Ask; }
  fun Ask(balance: int) { if (balance > 10) send bank, Take, choose(balance) + 1; } }
machine Bank { var client: machine; var balance: int; start state S {
  entry (opening: (machine, int)) { client = opening.0; balance = opening.1; }
  on Take do (amount: int) {
    if (balance - amount > 10) balance = balance - amount; else assert balance - amount < 10;
    send client, Left, balance; } } })");
  for (const char* seed : {"0", "3"}) {
    Answer answer = ask({"check", "bank.p", "--seed", seed});
    EXPECT_EQ(answer.result["found_by"], "search") << seed;
    EXPECT_EQ(answer.result["trace"].size(), 3) << seed;
  }
}

// With its choices narrowed, the first search gets to the error by taking 1 at a time.
TEST_F(Hunting, AnErrorOfASearchThatHasMissedStillGetsAShortestTrace) {
  folder.write("bank.p", R"(event Take: int;
machine Main { var balance: int; start state S {
  entry { balance = choose(100) + 50; send this, Take, choose(balance / 2) + 1; }
  on Take do (amount: int) {
    assert balance - amount != 25;
    if (amount < balance) balance = balance - amount;
    if (balance > 25) send this, Take, choose(balance / 2) + 1; } } })");
  EXPECT_EQ(ask({"check", "bank.p"}).result["trace"].size(), 2);
  EXPECT_EQ(ask({"check", "bank.p", "--no-hunt"}).result["trace"].size(), 2);
}

// The hare must lose a race of sixty steps against one, which uniform picks would never let it.
TEST(Pickers, LetOneMachineWaitForLong) {
  const frontend::Loaded loaded = frontend::load_text(R"(event Tick; event Hare;
    machine Main { var n: int; start state S {
      entry { new Runner(this); send this, Tick; }
      on Tick do { n = n + 1; if (n < 60) send this, Tick; }
      on Hare do { assert n != 30; } } }
    machine Runner { start state S { entry (judge: machine) { send judge, Hare; } } })");
  const checker::Subject subject{
      .code = compile(*loaded.program, select_tests(*loaded.program).tests.front())};
  const auto finds = [&](bool only_uniform) {
    const engine::Budget budget;
    checker::Hunt hunt(subject, 0, {.runs = 5'000, .only_uniform = only_uniform}, false, budget);
    hunt.advance_to(UINT64_MAX);
    return hunt.found_bug();
  };
  EXPECT_TRUE(finds(false));
  EXPECT_FALSE(finds(true));
}

TEST_F(Hunting, ThePhasesOfACheckDoNotOverlap) {
  Answer answer = ask({"check", program("counter.p"), "--timeout", "0.5"});
  double total = 0;
  for (const json& seconds : answer.result["phase_seconds"]) total += seconds.get<double>();
  EXPECT_GT(answer.result["phase_seconds"]["hunt"], 0);
  EXPECT_LE(total, answer.result["seconds"].get<double>());
}

TEST_F(Hunting, ItCanBeTurnedOff) {
  Answer answer = ask({"check", program("hidden.p"), "--no-hunt", "--timeout", "0.2"});
  EXPECT_EQ(answer.exit_code, 3);
  EXPECT_TRUE(answer.result["hunt"].is_null());
}

TEST_F(Hunting, TheFindDependsOnTheSeedAndNotOnTheThreads) {
  const std::string rare = edited("wide.p", "numbers.a < 9000", "numbers.a % 1000 != 123");
  const auto hunt = [&](const char* seed, const char* threads) {
    Answer answer = ask({"check", rare, "--seed", seed, "--threads", threads, "--memory", "2"});
    EXPECT_EQ(answer.exit_code, 1);
    return std::pair(answer.result["hunt"]["runs"], answer.result["trace"]);
  };
  const auto alone = hunt("1", "1");
  EXPECT_EQ(hunt("1", "2"), alone);
  EXPECT_EQ(hunt("1", "7"), alone);
  EXPECT_NE(hunt("2", "1").first, alone.first);
}

// Each of ten tumblers takes one right guess in eight, and a wrong one ends the run.
std::string combination_lock() {
  std::string text = "event Try; machine Main {  ";
  for (int tumbler = 0; tumbler < 10; ++tumbler) {
    text += absl::StrCat(tumbler == 0 ? "start " : "", "state T", tumbler,
                         " { entry { send this, Try; } on Try do { if (choose(8) == ",
                         1 + tumbler * 5 % 6, ") goto T", tumbler + 1, "; } } ");
  }
  return text + "state T10 { entry { assert false; } } } ";
}

TEST(Novelty, LeadsAHuntThroughALockThatFreshRunsDoNotOpen) {
  const frontend::Loaded loaded = frontend::load_text(combination_lock());
  const checker::Subject subject{
      .code = compile(*loaded.program, select_tests(*loaded.program).tests.front())};
  const auto runs_to_open = [&](bool seeks_novelty, int threads, std::uint64_t stride) {
    const engine::Budget budget;
    checker::Hunt hunt(subject, 0, {.runs = 20'000}, seeks_novelty, budget);
    const engine::Crew crew(threads);
    while (!hunt.found_bug() && !hunt.made_all_runs()) hunt.advance_to(hunt.cost() + stride);
    return hunt.coverage().runs;
  };
  EXPECT_EQ(runs_to_open(false, 1, 10'000), 20'000);
  const std::uint64_t runs = runs_to_open(true, 1, 1);
  EXPECT_LT(runs, 10'000);
  EXPECT_EQ(runs_to_open(true, 3, 10'000), runs);
}

TEST(Leanings, DoNotHoldARunInALocalLoop) {
  const frontend::Loaded loaded = frontend::load_text(R"(machine Main { start state S { entry {
    var n: int;
    while (n < 200) { n = n + choose(2); } } } })");
  const checker::Subject subject{
      .code = compile(*loaded.program, select_tests(*loaded.program).tests.front())};
  const engine::Budget budget;
  checker::Hunt hunt(subject, 0, {.runs = 100}, false, budget);
  hunt.advance_to(UINT64_MAX);
  EXPECT_EQ(hunt.coverage().runs, 100);
  EXPECT_LT(hunt.cost(), 40'000);
}

TEST_F(Hunting, DifferentSeedsMakeDifferentRuns) {
  std::set<json> steps;
  for (const char* seed : {"0", "1", "2", "3"}) {
    steps.insert(ask({"check", program("hidden.p"), "--only-random", "--seed", seed})
                     .result["hunt"]["steps"]);
  }
  EXPECT_GE(steps.size(), 3);
}

// The search cannot list the outcomes of the first step.
const char* const kTooWide = R"(event Go: int;
machine Main { start state S {
  entry { var i: int; var sum: int;
    while (i < 3) { sum = sum * 10000 + choose(10000); i = i + 1; }
    send this, Go, sum; }
  on Go do (sum: int) { assert sum / 2 <= sum; } } })";

TEST_F(Hunting, ItGoesOnUntilTheTimeIsUpOnceTheSearchHasMetALimit) {
  folder.write("wide.p", kTooWide);
  Answer answer = ask({"check", "wide.p", "--timeout", "1.5"});
  EXPECT_EQ(answer.result["verdict"], "unknown");
  EXPECT_GE(answer.result["seconds"], 1.4);
}

TEST_F(Hunting, WithNoVerdictTheResultSaysHowManyDelaysAreCovered) {
  folder.write("wide.p", kTooWide);
  Answer answer = ask({"check", "wide.p", "-s", "10"});
  EXPECT_EQ(answer.result["stopped"], "schedules");
  answer = ask({"check", "wide.p"});
  EXPECT_EQ(answer.result["verdict"], "unknown");
  json& covered = answer.result["delay_bounded"];
  EXPECT_EQ(covered["summary"], "No run with no delay fails; with 1 choice narrowed.");
  EXPECT_EQ(covered["narrowed_choices"].at(0)["line"], 4);
}

TEST_F(Hunting, WhereChoicesAloneMakeTooManyRunsAnUnusualAnswerCountsAsADelay) {
  folder.write("coins.p", R"(event Toss: int;
machine Main { var tosses: seq[bool]; start state S {
  entry { var i: int; var sum: int;
    while (i < 3) { sum = sum * 10000 + choose(10000); i = i + 1; }
    send this, Toss, sum; }
  on Toss do (sum: int) {
    if (sizeof(tosses) == 40) { assert sum >= 0 && (tosses[0] || !tosses[0]); return; }
    tosses += (0, $);
    if (tosses[0] || sizeof(tosses) > 1) send this, Toss, sum; } } })");
  Answer answer = ask({"check", "coins.p"});
  json& covered = answer.result["delay_bounded"];
  EXPECT_THAT(covered["summary"], HasSubstr("An unusual answer to a choice counts as a delay."));
  EXPECT_GE(covered["guarantees"].at(0)["delays"], 2);
  EXPECT_TRUE(covered["guarantees"].at(0)["steps"].is_null());
  EXPECT_EQ(covered["usual_answers"].at(1)["line"], 8);
  EXPECT_EQ(covered["usual_answers"].at(1)["value"], "last");  // With false, the run ends at once.
}

TEST_F(Hunting, ARunThatFailsAnAssumptionIsNoBug) {
  const std::string guarded =
      edited("order.p", "print format", "assume number > last; print format");
  EXPECT_EQ(ask({"check", guarded}).result["verdict"], "safe");
}

TEST_F(Hunting, TheKnownBugsOfPsTutorialAreFoundAndReplayed) {
  const char* shared = std::getenv("PLATEAU_SHARED");
  const std::string tutorial =
      std::string(shared != nullptr ? shared : PLATEAU_SOURCE_DIR "/../shared") +
      "/corpus/tutorial/";
  if (access(tutorial.c_str(), F_OK) != 0) GTEST_SKIP() << tutorial << " is absent";
  for (const Arguments& bug : std::vector<Arguments>{
           {"1_ClientServer/ClientServer.pproj", "tcAbstractServer"},
           {"2_TwoPhaseCommit/TwoPhaseCommit.pproj", "tcMultipleClientsNoFailure"},
           {"2_TwoPhaseCommit/TwoPhaseCommit.pproj", "tcMultipleClientsWithFailure"}}) {
    const Finished checked = run(
        {"check", tutorial + bug[0], "--testcase", bug[1], "--memory", "2", "--trace", "t.json"});
    EXPECT_EQ(checked.exit_code, 1) << bug[1] << checked.err;
    EXPECT_EQ(ask({"replay", "t.json"}).result["same_error"], true) << bug[1];
  }
}

}  // namespace
}  // namespace plateau::tests
