#include "sweep/slurm/submitter.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <filesystem>

#include "support/system/files.h"
#include "support/system/signals.h"
#include "support/text/numbers.h"
#include "support/version.h"
#include "sweep/messages/say.h"
#include "sweep/slurm/batch.h"
#include "sweep/slurm/refusal.h"

namespace plateau::sweep {
namespace {

constexpr int kMaxPassingFailures = 20;  // With their pauses, about an hour.
constexpr int kMaxUnexplainedRefusals = 3;

}  // namespace

Submitter::Submitter(const SlurmSettings& settings, const Store& store)
    : settings_(settings),
      store_path_(store.path("")),
      folder_(store.make_folder("slurm")),
      executable_(std::filesystem::read_symlink("/proc/self/exe")) {
  prepare_slurm_environment();
}

bool Submitter::poll() {
  if (!polls_.ready()) return false;
  std::map<std::string, QueuedTasks> queue;
  try {
    if (array_limit_ == 0) array_limit_ = slurm_array_limit();
    queue = slurm_queue();
  } catch (const SlurmError& error) {
    if (interrupted()) return false;
    // A Slurm that has never answered is more likely not set up than down.
    if (array_limit_ == 0 && classify_refusal(error.what()) != RefusalKind::Passing) throw;
    wait_out(polls_, error);
    return false;
  }
  polls_.succeed();
  queued_.clear();
  tasks_in_queue_ = 0;
  for (const auto& [name, tasks] : queue) {
    if (!batches_.contains(name)) adopt(name, tasks.count);
    if (!batches_.contains(name)) continue;
    if (!tasks.why_held.empty()) {
      warn_once("Slurm holds tasks of " + name + " (" + tasks.why_held +
                "); the sweep waits until they are released or cancelled");
    }
    if (tasks.stuck == tasks.count) {
      withdraw(name, tasks.why_stuck);
    } else {
      queued_.insert(name);
      tasks_in_queue_ += tasks.count;
    }
  }
  return true;
}

void Submitter::adopt(const std::string& name, std::size_t tasks) {
  const std::string path = folder_ + "/" + name + ".json";
  std::error_code ignored;
  if (name.find('/') != std::string::npos || !std::filesystem::exists(path, ignored)) return;
  for (const Job& job : read_batch(path).jobs) batches_[name].push_back(job.id);
  say("waiting for " + counted(tasks, "task") + " of " + name + ", submitted earlier");
}

void Submitter::withdraw(const std::string& name, const std::string& reason) {
  for (const std::string& id : batches_[name]) {
    if (logs_[id].empty()) continue;  // An earlier run asked, perhaps for something else.
    withdrawn_[id] = "Slurm refused: it would keep the task pending for ever, for " + reason;
  }
  try {
    slurm_cancel(name);
  } catch (const SweepError& error) {
    warn_once("cannot cancel " + name + ": " + error.what());
  }
}

std::set<std::string> Submitter::queued_jobs() const {
  std::set<std::string> ids;
  for (const std::string& name : queued_)
    ids.insert(batches_.at(name).begin(), batches_.at(name).end());
  return ids;
}

std::string Submitter::refusal_of(const Job& job) const {
  if (const auto found = withdrawn_.find(job.id); found != withdrawn_.end()) return found->second;
  const auto group = groups_.find(slurm_resources(job));
  return group == groups_.end() ? "" : group->second.refusal;
}

void Submitter::submit(const std::vector<const Job*>& jobs) {
  std::map<Resources, std::vector<const Job*>> by_resources;
  for (const Job* job : jobs) by_resources[slurm_resources(*job)].push_back(job);
  for (const auto& [resources, alike] : by_resources) submit_group(alike, resources);
}

void Submitter::submit_group(std::span<const Job* const> jobs, const Resources& resources) {
  Group& group = groups_[resources];
  if (!group.backoff.ready() && tasks_in_queue_ >= group.queued_at_refusal) return;
  const std::size_t most = settings_.max_queued;
  while (!jobs.empty() && submissions_.ready() && !interrupted()) {
    const std::size_t room = most - std::min(most, tasks_in_queue_);
    const std::size_t wanted = std::min({jobs.size(), array_limit_, group.array_size});
    // Waiting for some room spares Slurm a stream of tiny arrays.
    if (room < std::min(wanted, (most + 1) / 2)) return;
    const std::size_t count = std::min(wanted, room);
    try {
      submit_array(jobs.first(count), resources);
    } catch (const SlurmError& error) {
      if (!interrupted()) slow_down(group, count, error);
      return;
    }
    submissions_.succeed();
    group.backoff.succeed();
    group.array_size = std::max(group.array_size, 2 * count);
    jobs = jobs.subspan(count);
  }
}

// A limit on queued jobs shows only as a refusal, so ask for less until a single task fails.
void Submitter::slow_down(Group& group, std::size_t tasks, const SlurmError& error) {
  const RefusalKind kind = classify_refusal(error.what());
  if (kind == RefusalKind::Passing) return wait_out(submissions_, error);
  if (kind == RefusalKind::Impossible) {
    group.refusal = error.what();
    return;
  }
  // The user's other jobs fill the queue.
  if (kind == RefusalKind::QueueFull && tasks == 1 && tasks_in_queue_ == 0) {
    return wait_out(submissions_, error);
  }
  warn_once(std::string(error.what()) + "; trying again, with fewer tasks at a time");
  group.array_size = (tasks + 1) / 2;
  if (tasks > 1) return;
  // Refusals while the queue held more say nothing about this one.
  if (tasks_in_queue_ < group.queued_at_refusal) group.backoff.succeed();
  group.backoff.fail();
  group.queued_at_refusal = tasks_in_queue_;
  if (tasks_in_queue_ == 0 && group.backoff.failures() >= kMaxUnexplainedRefusals) {
    group.refusal = error.what();
  }
}

void Submitter::wait_out(Backoff& backoff, const SlurmError& error) {
  backoff.fail();
  if (backoff.failures() > kMaxPassingFailures) throw SweepError(error.what());
  say(absl::StrFormat("warning: %s; trying again in %.0f s", error.what(),
                      backoff.pause_seconds()));
}

void Submitter::warn_once(const std::string& warning) {
  if (warnings_.insert(warning).second) say("warning: " + warning);
}

void Submitter::submit_array(std::span<const Job* const> jobs, const Resources& resources) {
  const std::string name = absl::StrFormat("plateau-%08x%08x", random_(), random_());
  const std::string stem = folder_ + "/" + name;
  Batch batch{std::string(version())};
  for (const Job* job : jobs) batch.jobs.push_back(*job);
  write_batch(stem + ".json", batch);
  const std::string task =
      shell_line({executable_, "sweep", stem + ".json", "--out", store_path_, "--slurm-task"});
  write_file_atomically(stem + ".sh", "#!/bin/sh\nexec " + task + " \"$SLURM_ARRAY_TASK_ID\"\n");
  std::string id;
  try {
    id = slurm_submit(
        {name, jobs.size(), stem + ".sh", stem, resources, settings_.sbatch_arguments});
  } catch (const SlurmError& error) {
    // Otherwise Slurm may have taken the array, which a later poll then adopts.
    const RefusalKind kind = classify_refusal(error.what());
    if (kind == RefusalKind::QueueFull || kind == RefusalKind::Impossible) {
      for (const char* ending : {".json", ".sh"}) std::filesystem::remove(stem + ending);
    }
    throw;
  }
  queued_.insert(name);
  tasks_in_queue_ += jobs.size();
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    batches_[name].push_back(jobs[i]->id);
    logs_[jobs[i]->id].push_back(absl::StrFormat("slurm/%s-%d.log", name, i));
  }
  say("submitted " + counted(jobs.size(), "task") + " as Slurm job " + id);
}

}  // namespace plateau::sweep
