#include "sweep/slurm/cluster.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <random>
#include <set>
#include <span>
#include <thread>

#include "support/system/files.h"
#include "support/system/signals.h"
#include "support/system/stopwatch.h"
#include "support/text/numbers.h"
#include "support/version.h"
#include "sweep/messages/error.h"
#include "sweep/messages/say.h"
#include "sweep/slurm/batch.h"
#include "sweep/slurm/commands.h"

namespace plateau::sweep {
namespace {

// Slurm requeues a pre-empted task by itself. These are for tasks that it cancels or kills instead.
constexpr int kMaxSubmissions = 3;
constexpr int kMaxFailedPolls = 20;

void pause_for(double seconds) {
  const Stopwatch paused;
  while (!interrupted() && paused.seconds() < seconds) {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
}

class ClusterScheduler {
 public:
  ClusterScheduler(const std::vector<const Job*>& jobs, const SlurmSettings& settings, Store& store)
      : jobs_(jobs), settings_(settings), store_(store), folder_(store.make_folder("slurm")) {}

  void run(const std::function<void()>& on_tick) {
    const Stopwatch elapsed;
    adopt_batches();
    while (!interrupted()) {
      const bool polled = poll_queue();
      // After the poll, so that a task that has left the queue has written its record.
      store_.load(jobs_);
      if (polled) submit_missing();
      on_tick();
      const auto unfinished = [&](const Job* job) { return store_.next_step(*job).has_value(); };
      if (std::none_of(jobs_.begin(), jobs_.end(), unfinished)) return;
      pause_for(std::clamp(elapsed.seconds() / 20, 0.5, 30.0));
    }
    if (queued_.empty()) return;
    const auto name = [](std::string* out, const auto& batch) { *out += batch.first; };
    say("the tasks in Slurm's queue go on; to stop them: squeue -h -o %F -n " +
        absl::StrJoin(queued_, ",", name) + " | xargs scancel");
  }

 private:
  void adopt_batches() {
    const std::vector<std::string> files = store_.list("slurm");
    for (const auto& [name, tasks] : slurm_queue()) {
      if (!std::binary_search(files.begin(), files.end(), name + ".json")) continue;
      remember(name, read_batch(folder_ + "/" + name + ".json"));
      say("waiting for " + counted(tasks, "task") + " of " + name + ", submitted earlier");
    }
  }

  void remember(const std::string& name, const Batch& batch) {
    for (const Job& job : batch.jobs) queued_[name].push_back(job.id);
  }

  // False if Slurm does not answer, as happens while its controller restarts.
  bool poll_queue() {
    try {
      const std::map<std::string, std::size_t> queue = slurm_queue();
      std::erase_if(queued_, [&](const auto& batch) { return !queue.contains(batch.first); });
      tasks_in_queue_ = 0;
      for (const auto& [name, ids] : queued_) tasks_in_queue_ += queue.at(name);
      failed_polls_ = 0;
      return true;
    } catch (const SweepError& error) {
      if (++failed_polls_ == kMaxFailedPolls) throw;
      if (!interrupted()) say(std::string("warning: ") + error.what());
      return false;
    }
  }

  // The tasks of one array all get the same resources.
  std::map<std::vector<std::string>, std::vector<const Job*>> missing_by_resources() {
    std::set<std::string> in_queue;
    for (const auto& [name, ids] : queued_) in_queue.insert(ids.begin(), ids.end());
    std::map<std::vector<std::string>, std::vector<const Job*>> groups;
    for (const Job* job : jobs_) {
      const std::optional<Job> step = store_.next_step(*job);
      if (!step || in_queue.contains(job->id)) continue;
      if (const std::vector<std::string>& logs = logs_[job->id]; logs.size() < kMaxSubmissions) {
        groups[slurm_resources(*job)].push_back(job);
      } else {
        const std::string summary =
            absl::StrFormat("%d tasks ended with no result; see %s", logs.size(), logs.back());
        store_.note(*step, {"lost", {.summary = summary}, 0, "", std::string(version())});
      }
    }
    return groups;
  }

  void submit_missing() {
    for (const auto& [resources, group] : missing_by_resources()) {
      for (std::span<const Job* const> rest = group; !rest.empty();) {
        const std::size_t room = max_queued_ - std::min(max_queued_, tasks_in_queue_);
        const std::size_t wanted = std::min(rest.size(), array_limit_);
        // Waiting for some room spares Slurm a stream of tiny arrays.
        if (room < std::min(wanted, (max_queued_ + 1) / 2) || interrupted()) return;
        const std::size_t count = std::min(wanted, room);
        if (!try_submit(rest.first(count), resources)) return;
        rest = rest.subspan(count);
      }
    }
  }

  // A limit on a user's queued jobs shows only as a refusal, so ask for less until one task fails.
  bool try_submit(std::span<const Job* const> jobs, const std::vector<std::string>& resources) {
    const std::string name = absl::StrFormat("plateau-%08x%08x", random_(), random_());
    try {
      submit(name, jobs, resources);
      return true;
    } catch (const SweepError& error) {
      if (interrupted()) return false;
      if (jobs.size() == 1 && tasks_in_queue_ == 0) throw;
      max_queued_ = tasks_in_queue_ + jobs.size() / 2;
      say(absl::StrFormat("warning: %s; keeping at most %s in the queue", error.what(),
                          counted(max_queued_, "task")));
      return false;
    }
  }

  void submit(const std::string& name, std::span<const Job* const> jobs,
              const std::vector<std::string>& resources) {
    const std::string stem = folder_ + "/" + name;
    Batch batch{std::string(version())};
    for (const Job* job : jobs) batch.jobs.push_back(*job);
    write_batch(stem + ".json", batch);
    const std::string task = shell_line(
        {executable_, "sweep", stem + ".json", "--out", store_.path(""), "--slurm-task"});
    write_file_atomically(stem + ".sh", "#!/bin/sh\nexec " + task + " \"$SLURM_ARRAY_TASK_ID\"\n");
    // Before sbatch, which may fail although Slurm took the array. The next poll will tell.
    remember(name, batch);
    const std::string id = slurm_submit(
        {name, jobs.size(), stem + ".sh", stem, resources, settings_.sbatch_arguments});
    tasks_in_queue_ += jobs.size();
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      logs_[jobs[i]->id].push_back(absl::StrFormat("slurm/%s-%d.log", name, i));
    }
    say("submitted " + counted(jobs.size(), "task") + " as Slurm job " + id);
  }

  const std::vector<const Job*>& jobs_;
  const SlurmSettings& settings_;
  Store& store_;
  std::string folder_;
  std::string executable_ = std::filesystem::read_symlink("/proc/self/exe");
  std::size_t array_limit_ = slurm_array_limit();
  std::size_t max_queued_ = settings_.max_queued;
  std::size_t tasks_in_queue_ = 0;
  std::map<std::string, std::vector<std::string>> queued_;  // Job ids, by the name of their batch.
  std::map<std::string, std::vector<std::string>> logs_;    // One a submission, by job id.
  int failed_polls_ = 0;
  std::random_device random_;
};

}  // namespace

void run_on_cluster(const std::vector<const Job*>& jobs, const SlurmSettings& settings,
                    Store& store, const std::function<void()>& on_tick) {
  ClusterScheduler(jobs, settings, store).run(on_tick);
}

}  // namespace plateau::sweep
