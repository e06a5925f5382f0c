// Gets jobs into Slurm's queue as fast as it takes them, and knows which are there.
#pragma once

#include <map>
#include <random>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "sweep/config/config.h"
#include "sweep/slurm/backoff.h"
#include "sweep/slurm/commands.h"
#include "sweep/store/store.h"

namespace plateau::sweep {

class Submitter {
 public:
  Submitter(const SlurmSettings& settings, const Store& store);

  // False if Slurm does not answer, as while its controller restarts. Throws after an hour of that.
  bool poll();

  // After a poll, with jobs that are not queued. Leaves for later what Slurm does not take now.
  void submit(const std::vector<const Job*>& jobs);

  // As of the last poll, and what has been submitted since.
  std::set<std::string> queued_jobs() const;
  const std::set<std::string>& queued_batches() const { return queued_; }

  // One for each task that this run submitted for the job; relative to the store.
  const std::vector<std::string>& logs_of(const Job& job) { return logs_[job.id]; }

  // Why Slurm will not run the job. Empty if nothing says that it will not.
  std::string refusal_of(const Job& job) const;

 private:
  using Resources = std::vector<std::string>;

  // The jobs that ask for the same resources, and so can share an array. Slurm's refusal of one
  // group holds up no other.
  struct Group {
    std::size_t array_size = SIZE_MAX;  // Halves at a refusal, and doubles at a success.
    Backoff backoff;                    // After the refusal of a single task.
    std::size_t queued_at_refusal = 0;
    std::string refusal;  // Once it is final.
  };

  void adopt(const std::string& name, std::size_t tasks);
  void withdraw(const std::string& name, const std::string& reason);
  void submit_group(std::span<const Job* const> jobs, const Resources& resources);
  void submit_array(std::span<const Job* const> jobs, const Resources& resources);
  void slow_down(Group& group, std::size_t tasks, const SlurmError& error);
  void wait_out(Backoff& backoff, const SlurmError& error);
  void warn_once(const std::string& warning);

  const SlurmSettings& settings_;
  std::string store_path_;
  std::string folder_;
  std::string executable_;
  std::size_t array_limit_ = 0;                              // Until Slurm has answered.
  std::map<std::string, std::vector<std::string>> batches_;  // Job ids, by the name of their batch.
  std::set<std::string> queued_;
  std::size_t tasks_in_queue_ = 0;
  std::map<Resources, Group> groups_;
  std::map<std::string, std::string> withdrawn_;  // The reason, by job id.
  std::map<std::string, std::vector<std::string>> logs_;
  Backoff polls_;
  Backoff submissions_;
  std::set<std::string> warnings_;
  std::random_device random_;
};

}  // namespace plateau::sweep
