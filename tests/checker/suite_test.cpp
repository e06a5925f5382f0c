#include "checker/suite/suite.h"

#include <algorithm>
#include <csignal>
#include <set>
#include <thread>

#include "frontend/link/select.h"
#include "frontend/load.h"
#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

using ManyTests = CommandTest;

json without_measurements(json result) {
  for (const char* field : {"seconds", "phase_seconds", "peak_memory_bytes", "threads", "hunt"}) {
    result.erase(field);
  }
  for (json& round : result["rounds"]) round.erase("seconds");
  return result;
}

TEST_F(ManyTests, EachHasTheResultThatItHasAloneOnAnyNumberOfThreads) {
  const std::string project = PLATEAU_SOURCE_DIR "/examples/lock_service";
  std::vector<json> alone;
  const Answer listed = ask({"check", project, "--list-tests"});
  for (const std::string test : listed.document["tests"]) {
    alone.push_back(without_measurements(ask({"check", project, "-tc", test}).result));
  }
  ASSERT_EQ(alone.size(), 3);
  for (const char* threads : {"1", "2", "7"}) {
    const json together = ask({"check", project, "--threads", threads}).document["results"];
    for (std::size_t i = 0; i < alone.size(); ++i) {
      EXPECT_EQ(without_measurements(together.at(i)), alone[i]) << threads;
    }
  }
}

TEST_F(ManyTests, OneThatDoesNotFitBesideTheOthersGetsAllTheMemoryLater) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer holds on to freed memory";
#endif
  const json results =
      ask({"check", program("suite.p"), "--memory", "0.06", "--no-hunt", "--threads", "5"})
          .document["results"];
  Arguments endings;
  for (const json& result : results) {
    endings.push_back(result["stopped"]);
    EXPECT_LT(result["peak_memory_bytes"], 60'000'000);
  }
  EXPECT_EQ(endings, (Arguments{"memory", "memory", "decided", "decided", "decided"}));
  EXPECT_GT(results[1]["peak_memory_bytes"], 30'000'000);
}

TEST_F(ManyTests, SmallOnesAreReportedWhileAnEarlierOneRunsAndSurviveAnInterrupt) {
  Process process(
      plateau_command({"check", program("suite.p"), "--threads", "3", "--memory", "2"}));
  ASSERT_TRUE(eventually([&] {
    const std::string out = process.out_so_far();
    return std::ranges::all_of(
        Arguments{"test finiteIdle", "test finiteFailsAssertion", "test finiteFailsUnhandled"},
        [&](const std::string& line) { return out.find(line) != std::string::npos; });
  }));
  EXPECT_THAT(process.out_so_far(), Not(HasSubstr("test endless")));
  process.signal(SIGINT);
  const Finished finished = process.wait();
  EXPECT_EQ(finished.exit_code, 1);
  EXPECT_THAT(finished.out,
              ::testing::ContainsRegex("\nverdict +test +time +detail\n"
                                       "unknown +endlessFirst [^\n]*signal\n"
                                       "unknown +endlessSecond [^\n]*signal\n"
                                       "safe +finiteIdle [^\n]*\n"
                                       "unsafe +finiteFailsAssertion [^\n]*suite.p:9:"));
  EXPECT_THAT(finished.out, ::testing::EndsWith("5 tests: 1 safe, 2 unsafe, 2 unknown\n"));
}

TEST_F(ManyTests, TheTimeThatLaterOnesLeaveGoesToOneThatRanOut) {
  constexpr double kSeconds = 2;
  const frontend::Loaded loaded = frontend::load({program("suite.p")});
  std::vector<frontend::Test> tests = select_tests(*loaded.program).tests;
  tests.erase(tests.begin());
  std::set<std::string> tried;
  Arguments reported;
  checker::SuiteListener listener;
  // Spoils each short try, so that the endless test first gets only a quarter of the time.
  listener.on_progress = [&](const std::string& test, const auto&, const auto&) {
    if (tried.insert(test).second) std::this_thread::sleep_for(std::chrono::milliseconds(120));
  };
  listener.on_result = [&](const checker::TestResult& result) { reported.push_back(result.test); };
  const std::vector<checker::TestResult> results = checker::check_all(
      *loaded.program, tests, {.threads = 1, .allowance = {kSeconds, 2'000'000'000}}, listener);
  ASSERT_EQ(reported.size(), 4);
  EXPECT_EQ(reported.back(), "endlessSecond");
  EXPECT_EQ(results[0].stopped, checker::Stop::Timeout);
  EXPECT_EQ(results[1].verdict, checker::Verdict::Safe);
}

}  // namespace
}  // namespace plateau::tests
