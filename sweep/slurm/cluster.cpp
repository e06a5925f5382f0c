#include "sweep/slurm/cluster.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <set>
#include <thread>

#include "support/system/signals.h"
#include "support/system/stopwatch.h"
#include "support/version.h"
#include "sweep/messages/say.h"
#include "sweep/run/attempt.h"
#include "sweep/slurm/submitter.h"

namespace plateau::sweep {
namespace {

// Slurm requeues a pre-empted task by itself. These are for tasks that it cancels or kills instead.
constexpr std::size_t kMaxSubmissions = 3;

void pause_for(double seconds) {
  const Stopwatch paused;
  while (!interrupted() && paused.seconds() < seconds) {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
}

std::string last_line_of(const std::string& path) {
  constexpr std::size_t kMostBytes = 500;
  std::ifstream log(path);
  std::string last;
  for (std::string line; std::getline(log, line);) {
    if (!line.empty()) last = line.substr(0, kMostBytes);
  }
  return last;
}

class ClusterScheduler {
 public:
  ClusterScheduler(const std::vector<const Job*>& jobs, const SlurmSettings& settings, Store& store)
      : open_(jobs), store_(store), submitter_(settings, store) {}

  void run(const std::function<void()>& on_tick) {
    const Stopwatch elapsed;
    while (!interrupted()) {
      const bool polled = submitter_.poll();
      // After the poll, so that a task that has left the queue has written its record.
      store_.load(open_);
      if (polled) submitter_.submit(jobs_to_submit());
      on_tick();
      std::erase_if(
          open_, [&](const Job* job) { return !store_.next_step(*job) || edited_.contains(job); });
      if (open_.empty()) return;
      pause_for(std::clamp(elapsed.seconds() / 20, 0.2, 30.0));
    }
    if (submitter_.queued_batches().empty()) return;
    say("the tasks in Slurm's queue go on; to stop them: echo " +
        absl::StrJoin(submitter_.queued_batches(), " ") + " | xargs -n 1 " +
        shell_line(slurm_cancel_command()));
  }

 private:
  // Gives up, on the way, those that Slurm cannot bring to a result.
  std::vector<const Job*> jobs_to_submit() {
    const std::set<std::string> queued = submitter_.queued_jobs();
    std::set<std::pair<std::vector<std::string>, std::string>> unchanged_programs;
    std::vector<const Job*> missing;
    for (const Job* job : open_) {
      const std::optional<Job> step = store_.next_step(*job);
      if (!step || queued.contains(job->id)) continue;
      if (!unchanged_programs.contains({job->paths, job->fingerprint}) &&
          program_has_changed(*job)) {
        edited_.insert(job);
        continue;
      }
      unchanged_programs.emplace(job->paths, job->fingerprint);
      const std::vector<std::string>& logs = submitter_.logs_of(*job);
      if (const std::string refusal = submitter_.refusal_of(*job); !refusal.empty()) {
        const std::string summary =
            refusal + " (the job asks for " + absl::StrJoin(slurm_resources(*job), " ") + ")";
        if (refusals_.insert(summary).second) say("error: " + summary);
        give_up(*step, "refused", summary);
      } else if (logs.size() >= kMaxSubmissions) {
        const std::string words = last_line_of(store_.path(logs.back()));
        give_up(*step, "lost",
                absl::StrFormat("%d tasks ended with no result; see %s%s", logs.size(), logs.back(),
                                words.empty() ? "" : ", which ends: " + words));
      } else {
        missing.push_back(job);
      }
    }
    return missing;
  }

  void give_up(const Job& job, const std::string& status, const std::string& summary) {
    store_.note(job, {status, {.summary = summary}, 0, "", std::string(version())});
  }

  std::vector<const Job*> open_;
  Store& store_;
  Submitter submitter_;
  std::set<const Job*> edited_;  // These stay unfinished, as in a local sweep.
  std::set<std::string> refusals_;
};

}  // namespace

void run_on_cluster(const std::vector<const Job*>& jobs, const SlurmSettings& settings,
                    Store& store, const std::function<void()>& on_tick) {
  ClusterScheduler(jobs, settings, store).run(on_tick);
}

}  // namespace plateau::sweep
