// How a sweep copes with a Slurm that misbehaves, as mock_slurm can be made to.
#include <cstdlib>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/sweep/fixture.h"

namespace plateau::tests {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kFourJobs = R"("programs": ["buggy.p"], "repetitions": 4)";
constexpr const char* kWideAndNarrow = R"("programs": ["buggy.p"], "matrix": {"threads": [16, 2]},
                                          "slurm": {"max-queued": 1})";

class Cluster : public Sweep {
 protected:
  Cluster() {
    std::filesystem::create_directory(folder_.path("bin"));
    for (const std::string name : {"sbatch", "squeue", "scontrol", "scancel"}) {
      std::filesystem::create_symlink(PLATEAU_SOURCE_DIR "/tests/sweep/mock_slurm",
                                      folder_.path("bin/" + name));
    }
  }

  void hook(const std::string& name, const std::string& code) const {
    folder_.write(name + ".hook", code);
  }

  Finished submit(std::vector<std::string> environment = {}) const {
    const char* path = std::getenv("PATH");
    environment.push_back("PATH=" + folder_.path("bin") + ":" + (path ? path : ""));
    return Process(command({"--slurm"}), {folder_.path(), environment}).wait();
  }

  // The size of each array that was offered to sbatch.
  std::vector<int> arrays() const {
    std::vector<int> sizes;
    std::istringstream words(folder_.read("calls"));
    for (std::string word; words >> word;) {
      if (word.starts_with("--array=0-")) sizes.push_back(std::stoi(word.substr(10)) + 1);
    }
    return sizes;
  }

  double memory_of_task() const {
    return nlohmann::json::parse(records().begin()->second)["host"]["memory_bytes"];
  }
};

TEST_F(Cluster, APassingFailureIsTriedAgainAtFullSize) {
  configure(kFourJobs);
  hook("sbatch", "((call > 1)) || refuse 'Unable to contact slurm controller (connect failure)'");
  const Finished run = submit();
  EXPECT_EQ(run.exit_code, 0) << run.err;
  EXPECT_THAT(run.err, HasSubstr("trying again in 1 s"));
  EXPECT_THAT(arrays(), ElementsAre(4, 4));
}

TEST_F(Cluster, AControllerThatIsOutOfReachAtTheStartIsWaitedFor) {
  configure(kFourJobs);
  hook("scontrol", "((call > 1)) || refuse 'Socket timed out on send/recv operation'");
  EXPECT_EQ(submit().exit_code, 0);
}

TEST_F(Cluster, ASlurmThatIsNotSetUpIsAnErrorAtOnce) {
  configure(kFourJobs);
  hook("scontrol", "refuse 'Could not establish a configuration source'");
  const Finished run = submit();
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_THAT(run.err, HasSubstr("configuration source"));
}

TEST_F(Cluster, AnArrayThatWasTakenDespiteAFailureIsNotSubmittedAgain) {
  configure(kFourJobs);
  hook("sbatch", R"(echo "RUNNING $job main None" >queue; echo "$script" >script
                    refuse 'Socket timed out on send/recv operation')");
  hook("squeue", R"(if ((call == 9)); then script=$(<script) tasks=4 log=log; run_tasks; fi)");
  EXPECT_EQ(submit().exit_code, 0);
  EXPECT_THAT(arrays(), ElementsAre(4));
}

TEST_F(Cluster, ArraysShrinkWhileTheQueueIsFullAndGrowAgain) {
  configure(R"("programs": ["buggy.p"], "repetitions": 8)");
  hook("sbatch", "((call > 3)) || refuse QOSMaxSubmitJobPerUserLimit");
  EXPECT_EQ(submit().exit_code, 0);
  EXPECT_THAT(arrays(), ElementsAre(8, 4, 2, 1, 2, 4, 1));
}

TEST_F(Cluster, AJobThatNoNodeCanHoldBlocksNoOther) {
  configure(kWideAndNarrow);
  hook("sbatch", "[[ $* != *task=16* ]] || refuse 'Requested node configuration is not available'");
  const Finished run = submit();
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_THAT(run.err, HasSubstr("not available (the job asks for --cpus-per-task=16)"));
  EXPECT_THAT(column("status"), ElementsAre("refused", "finished"));

  hook("sbatch", "");
  EXPECT_EQ(submit().exit_code, 0);
}

TEST_F(Cluster, ARefusalInASitesOwnWordsIsFinalAtTheThirdTime) {
  configure(kWideAndNarrow);
  hook("sbatch", "[[ $* != *task=16* ]] || refuse 'Wide jobs need a ticket'");
  EXPECT_EQ(submit().exit_code, 2);
  EXPECT_THAT(column("status"), ElementsAre("refused", "finished"));
  EXPECT_EQ(arrays().size(), 3U + 1);
}

TEST_F(Cluster, ATaskThatWouldBePendingForEverIsCancelled) {
  configure(kWideAndNarrow);
  hook("sbatch", "[[ $* != *task=16* ]] || leave_pending main PartitionConfig");
  EXPECT_EQ(submit().exit_code, 2);
  EXPECT_THAT(column("status"), ElementsAre("refused", "finished"));
  EXPECT_THAT(column("summary")[0], HasSubstr("PartitionConfig"));
  EXPECT_EQ(folder_.read("queue"), "");
}

TEST_F(Cluster, ATaskThatAnotherPartitionMayRunIsLeftAlone) {
  configure(R"("programs": ["buggy.p"])");
  hook("sbatch", "((call > 1)) || leave_pending short,long PartitionTimeLimit");
  hook("squeue", "((call < 3)) || : >queue");
  EXPECT_EQ(submit().exit_code, 0);
  EXPECT_THAT(folder_.read("calls"), Not(HasSubstr("scancel")));
}

TEST_F(Cluster, TheUsersFiltersKeepNoTaskFromBeingCancelled) {
  configure(R"("programs": ["buggy.p"])");
  hook("sbatch", "leave_pending main DependencyNeverSatisfied");
  hook("squeue", "[[ ! -v SQUEUE_PRIORITY ]] || refuse 'a line for each partition'");
  hook("scancel", "[[ ! -v SCANCEL_STATE ]] || exit 0");
  EXPECT_EQ(submit({"SCANCEL_STATE=RUNNING", "SQUEUE_PRIORITY=1"}).exit_code, 2);
  EXPECT_THAT(column("status"), ElementsAre("refused"));
  EXPECT_EQ(folder_.read("queue"), "");
}

TEST_F(Cluster, ATaskThatIsHeldIsNamedOnceAndWaitedFor) {
  configure(R"("programs": ["buggy.p"])");
  hook("sbatch", R"(echo "$script" >script; leave_pending main 'launch failed requeued held')");
  hook("squeue", "if ((call == 4)); then script=$(<script) tasks=1 log=log; run_tasks; fi");
  const Finished run = submit();
  EXPECT_EQ(run.exit_code, 0);
  EXPECT_THAT(run.err, HasSubstr("(launch failed requeued held); the sweep waits"));
  EXPECT_EQ(run.err.find("Slurm holds"), run.err.rfind("Slurm holds"));
  EXPECT_THAT(arrays(), ElementsAre(1));
}

TEST_F(Cluster, EveryCommandLooksAtTheClustersOfSbatch) {
  configure(R"("programs": ["buggy.p"])");
  hook("sbatch", R"(echo "$script" >script; leave_pending main Priority)");
  hook("squeue", R"([[ $SLURM_CLUSTERS == east,west ]] || exit 0
                    echo 'CLUSTER: east'
                    if ((call == 3)); then script=$(<script) tasks=1 log=log; run_tasks; fi)");
  hook("scontrol", "[[ ! -v SLURM_CLUSTERS ]] || refuse 'one cluster at a time'");
  EXPECT_EQ(submit({"SBATCH_CLUSTERS=east,west", "SLURM_CLUSTERS=north"}).exit_code, 0);
  EXPECT_THAT(arrays(), ElementsAre(1));
  EXPECT_THAT(folder_.read("calls"), HasSubstr("scontrol --clusters=west"));
}

TEST_F(Cluster, ATaskWithNoLimitKeepsToTheMemoryThatSlurmGrantsIt) {
  configure(R"("programs": ["endless.p"], "options": {"no-hunt": true})");
  hook("sbatch", "export SLURM_MEM_PER_CPU=50 SLURM_CPUS_ON_NODE=2");
  EXPECT_EQ(submit({"SLURM_MEM_PER_NODE=70"}).exit_code, 0);
  EXPECT_THAT(column("stopped"), ElementsAre("memory"));
  EXPECT_EQ(memory_of_task(), 100 << 20);
  EXPECT_LT(std::stod(column("peak_memory_bytes")[0]), 200 << 20);
}

TEST_F(Cluster, AProgramEditedDuringTheSweepIsNamedAndNotSubmittedAgain) {
  configure(R"("programs": ["safe.p", "buggy.p"])");
  hook("sbatch", "echo >>safe.p");
  const Finished run = submit();
  EXPECT_EQ(run.exit_code, 3);
  EXPECT_THAT(run.err, HasSubstr("safe.p: its program changed"));
  EXPECT_THAT(column("program"), ElementsAre("buggy.p"));
  EXPECT_THAT(arrays(), ElementsAre(2));
}

TEST_F(Cluster, ALostJobQuotesItsLog) {
  configure(R"("programs": ["buggy.p"])");
  hook("sbatch", "echo 'echo no such folder' >broken; script=broken");
  EXPECT_EQ(submit().exit_code, 1);
  EXPECT_THAT(column("status"), Each("lost"));
  EXPECT_THAT(column("summary"), ElementsAre(HasSubstr("which ends: no such folder")));
}

}  // namespace
}  // namespace plateau::tests
