#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

using PCheckFlags = CommandTest;

TEST_F(PCheckFlags, TheShortNamesSelectLimitAndStore) {
  Answer answer = ask({"check", program("suite.p"), "-tc", "finiteFailsAssertion", "-t", "60", "-m",
                       "2", "-s", "1000", "-ms", "50", "-o", "out", "-v"});
  EXPECT_EQ(answer.exit_code, 1);
  EXPECT_EQ(answer.document["results"].size(), 1);
  EXPECT_TRUE(folder.has("out/finiteFailsAssertion.trace.json"));
  EXPECT_EQ(ask({"check", program("flood.p"), "-t", "1e-9"}).result["stopped"], "timeout");
  EXPECT_EQ(ask({"check", program("flood.p"), "--memout=1e-9"}).result["stopped"], "memory");
}

TEST_F(PCheckFlags, SchedulesEndACheckAtTheSamePointOnAnyNumberOfThreads) {
  const auto check = [&](const char* threads) {
    Answer answer = ask({"check", program("suite.p"), "-tc", "endlessFirst", "-s", "37",
                         "--max-steps", "20", "--threads", threads});
    EXPECT_EQ(answer.exit_code, 3);
    EXPECT_EQ(answer.result["stopped"], "schedules");
    EXPECT_EQ(answer.result["hunt"]["runs"], 37);
    EXPECT_EQ(answer.result["hunt"]["longest_run"], 20);
    return std::pair(answer.result["hunt"], answer.result["stored_states"]);
  };
  EXPECT_EQ(check("1"), check("3"));
}

TEST_F(PCheckFlags, OneScheduleStillLeavesTimeForASmallProof) {
  EXPECT_EQ(ask({"check", program("flood.p"), "-s", "1"}).result["verdict"], "safe");
}

TEST_F(PCheckFlags, SchedulesDoNotWaitForAStepTooWideToEnumerate) {
  const std::string sound = edited("wide.p", "numbers.a < 9000", "numbers.a >= 0");
  Answer answer = ask({"check", sound, "-s", "500", "--memory", "1"});
  EXPECT_EQ(answer.result["stopped"], "schedules");
  EXPECT_EQ(answer.result["hunt"]["runs"], 500);
}

TEST_F(PCheckFlags, RunsTooShortForABugDoNotFindIt) {
  EXPECT_EQ(run({"check", program("hidden.p"), "-s", "50", "--max-steps", "10"}).exit_code, 3);
  EXPECT_EQ(run({"check", program("hidden.p"), "-s", "50", "--max-steps", "200"}).exit_code, 1);
}

TEST_F(PCheckFlags, StrategiesAreAcceptedWithOneNote) {
  const Finished finished = run({"check", "--sch-pct", "3", "--sch-random", program("flood.p"),
                                 "--mode", "bugfinding", "-sp", "2"});
  EXPECT_EQ(finished.exit_code, 0);
  EXPECT_THAT(finished.err, testing::MatchesRegex("note: ignoring [^\n]*--sch-pct[^\n]*\n"));
}

TEST_F(PCheckFlags, TheOthersAreRefusedWithPlateausWayToDoIt) {
  const std::vector<std::pair<Arguments, std::string>> cases{
      {{"--replay", "bug.schedule"}, "`plateau replay FILE`"},
      {{"--graph-bug"}, "--html FILE"},
      {{"--fail-on-maxsteps"}, "--fail-on-spin"},
      {{"--max-steps", "100", "1000"}, "--max-steps takes one number"},
      {{"-s", "10", "--no-hunt"}, "which --no-hunt and --bound turn off"},
      {{"-s", "0"}, "--schedules takes a whole number from 1"},
      {{"-tx", "1"}, "unknown option '-tx'"},
      {{"-t", "1", "--timeout", "2"}, "--timeout is given more than once"},
  };
  for (const auto& [options, advice] : cases) {
    Arguments arguments{"check", program("flood.p")};
    arguments.insert(arguments.end(), options.begin(), options.end());
    const Finished finished = run(arguments);
    EXPECT_EQ(finished.exit_code, 2) << advice;
    EXPECT_THAT(finished.err, HasSubstr(advice));
  }
}

TEST_F(PCheckFlags, VerboseShowsEveryStepOfALongTrace) {
  const std::string slow = edited("counter.p", "count > 0", "count < 150");
  EXPECT_THAT(run({"check", slow}).out, HasSubstr("steps left out"));
  EXPECT_THAT(run({"check", slow, "-v"}).out,
              testing::AllOf(Not(HasSubstr("left out")), HasSubstr("count = 60\n")));
}

}  // namespace
}  // namespace plateau::tests
