#include <unistd.h>

#include <cstdlib>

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
