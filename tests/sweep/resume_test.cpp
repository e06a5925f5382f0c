// Whatever happens to a sweep or to its jobs, no finished job is lost and none is made up.
#include <algorithm>
#include <csignal>
#include <fstream>
#include <random>
#include <thread>

#include "tests/sweep/fixture.h"

namespace plateau::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSupersetOf;

constexpr const char* kEndlessThenSafe =
    R"("compare-bounded": false, "limits": {"timeout": 100, "memory": 1},
       "programs": ["endless.p", "safe.p"])";

std::vector<SweepRow> without_measurements(std::vector<SweepRow> rows) {
  for (SweepRow& row : rows) {
    std::erase_if(row, [](const auto& field) {
      const std::string& name = field.first;
      return name.ends_with("seconds") || name == "peak_memory_bytes" || name == "finished_at";
    });
  }
  return rows;
}

bool is_alive(int process) {
  std::ifstream words("/proc/" + std::to_string(process) + "/cmdline");  // Empty for a zombie.
  std::string word;
  return static_cast<bool>(std::getline(words, word, '\0'));
}

TEST_F(Sweep, KilledAtRandomMomentsItResumesToTheSameRows) {
  configure(
      R"("programs": ["safe.p", "buggy.p"], "repetitions": 6, "matrix": {"seed": [1, 2, 3]})");
  ASSERT_EQ(run_plateau({"sweep", "sweep.json", "--out", "calm"}, launch()).exit_code, 0);
  const std::size_t total = records("calm").size();
  ASSERT_EQ(total, 54U);

  std::mt19937 random(7);
  std::map<std::string, std::string> kept;
  for (int round = 0; kept.size() < total && round < 200; ++round) {
    Process process(command(), launch());
    const std::size_t goal = kept.size() + random() % 4;
    eventually([&] { return records().size() >= goal || !process.running(); });
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 10'000));
    const int signal = std::array{SIGKILL, SIGKILL, SIGINT, SIGTERM}[random() % 4];
    if (random() % 2 == 0) {
      process.signal(signal);
    } else {
      process.signal_group(signal);
    }
    process.wait();
    const std::map<std::string, std::string> now = records();
    ASSERT_TRUE(std::includes(now.begin(), now.end(), kept.begin(), kept.end())) << round;
    kept = now;
  }
  EXPECT_EQ(sweep().exit_code, 0);
  EXPECT_EQ(records(), kept);
  EXPECT_EQ(without_measurements(rows()), without_measurements(rows("calm")));
}

TEST_F(Sweep, OnlyAChangeOfProgramOrOptionsRepeatsAJob) {
  folder_.write("lib/main.p", folder_.read("safe.p"));
  folder_.write("app.pproj", "<Project><InputFiles><PFile>lib</PFile></InputFiles></Project>");
  configure(R"("programs": ["app.pproj", "buggy.p"], "limits": {"timeout": 60})");
  EXPECT_THAT(sweep().err, HasSubstr("0 finished earlier, 2 to run"));

  configure(R"("limits": {"timeout": 6e1}, "expect": "unsafe",
               "programs": ["buggy.p", {"path": "app.pproj", "name": "renamed"}])");
  const Finished relabelled = sweep();
  EXPECT_THAT(relabelled.err, HasSubstr("2 finished earlier, 0 to run"));
  EXPECT_EQ(relabelled.exit_code, 1);

  folder_.write("lib/main.p", folder_.read("buggy.p"));
  EXPECT_THAT(sweep().err, HasSubstr("1 finished earlier, 1 to run"));
  EXPECT_THAT(column("verdict"), ElementsAre("unsafe", "unsafe"));

  configure(R"("programs": ["app.pproj", "buggy.p"], "limits": {"timeout": 61})");
  EXPECT_THAT(sweep().err, HasSubstr("0 finished earlier, 2 to run"));
}

TEST_F(Sweep, TimesTakenBesideOtherJobsAreNotReusedAsExclusive) {
  configure(R"("programs": ["safe.p"])");
  sweep();
  configure(R"("programs": ["safe.p"], "exclusive": true)");
  EXPECT_THAT(sweep().err, HasSubstr("0 finished earlier, 1 to run"));
  EXPECT_EQ(records().size(), 4U);
}

TEST_F(Sweep, ATimeoutThatASuspensionCausedIsNotRecorded) {
  configure(R"("programs": ["endless.p"], "limits": {"timeout": 0.5, "memory": 1})");
  for (const bool whole_sweep : {true, false}) {
    Process process(command(), launch());
    const int job = await_job(process);
    const int suspended = whole_sweep ? -process.id() : job;
    kill(suspended, SIGSTOP);
    std::this_thread::sleep_for(std::chrono::milliseconds(600));
    kill(suspended, SIGCONT);
    eventually([&] {
      return !process.running() || process.err_so_far().find("starts again") != std::string::npos;
    });
    process.signal_group(SIGINT);
    EXPECT_THAT(process.wait().err, HasSubstr("suspended while its clock ran"));
    EXPECT_TRUE(records().empty());
  }
}

TEST_F(Sweep, AVerdictThatASuspensionDidNotCauseIsKeptAndMarked) {
  configure(
      R"("programs": ["endless.p"], "limits": {"memory": 0.1}, "options": {"no-hunt": true})");
  Process process(command(), launch());
  await_job(process);
  process.signal_group(SIGSTOP);
  process.signal_group(SIGCONT);
  EXPECT_EQ(process.wait().exit_code, 0);
  EXPECT_THAT(column("warnings"), ElementsAre(HasSubstr("its times include the pause")));
}

TEST_F(Sweep, ATornRecordIsRunAgain) {
  configure(R"("programs": ["buggy.p"], "repetitions": 3)");
  sweep();
  const std::vector<SweepRow> before = without_measurements(rows());
  const auto [name, text] = *records().begin();
  folder_.write("out/jobs/" + name, text.substr(0, text.size() / 2));
  folder_.write("out/results.jsonl", "{\"torn");
  EXPECT_THAT(sweep().err, HasSubstr("2 finished earlier, 1 to run"));
  EXPECT_EQ(without_measurements(rows()), before);
}

TEST_F(Sweep, AFailedWriteStopsItAndLosesNothing) {
  configure(R"("programs": ["buggy.p"], "repetitions": 2)");
  sweep();
  const auto finished = records();
  configure(R"("programs": ["buggy.p"], "repetitions": 4)");
  std::vector<std::string> cramped = command();
  cramped.insert(cramped.begin(), {"sh", "-c", "ulimit -f 1; exec \"$@\"", "sh"});
  const Finished run = Process(cramped, launch()).wait();
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_THAT(run.err, HasSubstr("cannot write"));
  EXPECT_EQ(rows().size(), 2U);

  EXPECT_EQ(sweep().exit_code, 0);
  EXPECT_EQ(rows().size(), 4U);
  EXPECT_THAT(records(), IsSupersetOf(finished));
}

TEST_F(Sweep, CtrlCRecordsNoInterruptedJob) {
  configure(kEndlessThenSafe);
  Process process(command({"--cores", "1"}), launch());
  await_job(process);
  process.signal_group(SIGINT);
  const Finished run = process.wait();
  EXPECT_EQ(run.exit_code, 3);
  EXPECT_THAT(run.out, HasSubstr("2 jobs unfinished"));
  EXPECT_TRUE(records().empty());
}

TEST_F(Sweep, KillNineLeavesNoJobRunning) {
  configure(R"("programs": ["endless.p"], "limits": {"memory": 2})");
  Process process(command(), launch());
  const int job = await_job(process);
  kill(job, SIGSTOP);  // So that it cannot end by itself.
  process.signal(SIGKILL);
  EXPECT_TRUE(eventually([&] { return !is_alive(job); }));
}

TEST_F(Sweep, AJobThatDiesIsOneRowAndIsRepeatedOnRequest) {
  configure(kEndlessThenSafe);
  for (const auto& [signal, status] :
       {std::pair(SIGKILL, "killed"), std::pair(SIGUSR1, "crashed")}) {
    Process process(command({"--cores", "1", "--retry-failed"}), launch());
    kill(await_job(process), signal);
    EXPECT_EQ(process.wait().exit_code, 1);
    EXPECT_THAT(column("status"), ElementsAre(status, "finished"));
    EXPECT_THAT(column("verdict"), ElementsAre("null", "safe"));
    EXPECT_THAT(sweep().err, HasSubstr("0 to run"));
  }
}

TEST_F(Sweep, AJobThatIgnoresItsTimeoutIsKilled) {
  configure(R"("programs": ["endless.p"], "limits": {"timeout": 1, "memory": 1})");
  Process process(command(), launch());
  kill(await_job(process), SIGSTOP);
  EXPECT_EQ(process.wait().exit_code, 1);
  EXPECT_THAT(column("status"), ElementsAre("overran"));
}

TEST_F(Sweep, AProgramEditedDuringTheSweepIsNotRecordedUnderItsOldText) {
  configure(kEndlessThenSafe);
  Process process(command({"--cores", "1"}), launch());
  const int job = await_job(process);
  folder_.write("safe.p", folder_.read("buggy.p"));
  kill(job, SIGKILL);
  const Finished run = process.wait();
  EXPECT_EQ(run.exit_code, 3);
  EXPECT_THAT(run.err, HasSubstr("safe.p: its program changed"));
  EXPECT_THAT(column("program"), ElementsAre("endless.p"));
}

TEST_F(Sweep, ASecondSweepIntoOneFolderIsTurnedAway) {
  configure(kEndlessThenSafe);
  Process first(command(), launch());
  await_job(first);
  const Finished second = sweep();
  EXPECT_EQ(second.exit_code, 2);
  EXPECT_THAT(second.err, HasSubstr("another sweep (process " + std::to_string(first.id())));
}

TEST_F(Sweep, JobsFillTheCoresAndNoMore) {
  for (const auto& [settings, at_once] : std::map<std::string, std::size_t>{
           {R"("options": {"threads": 2, "memory": 0.2})", 2},
           {R"("options": {"memory": 0.2}, "exclusive": true)", 1},
           {R"("options": {"memory": 900000})", 1},
       }) {
    configure(settings + R"(, "programs": ["endless.p"], "repetitions": 4)");
    Process process(command({"--cores", "5"}), launch());
    std::size_t most = 0;
    int polls_when_full = 0;
    const std::size_t expected = at_once;
    eventually([&] {
      most = std::max(most, jobs_of(process).size());
      return (most >= expected && ++polls_when_full == 10) || !process.running();
    });
    EXPECT_EQ(most, expected) << settings;
  }
}

}  // namespace
}  // namespace plateau::tests
