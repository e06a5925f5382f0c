// What a sweep asks of Slurm, through scontrol, squeue, sbatch and scancel.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "sweep/messages/error.h"
#include "sweep/plan/job.h"

namespace plateau::sweep {

// A command of Slurm's failed. One that cannot be run at all throws a plain SweepError.
struct SlurmError : SweepError {
  using SweepError::SweepError;
};

// Before any command below. Makes them all look at the same clusters, and clears the user's
// variables that would hide tasks or mislead them.
void prepare_slurm_environment();

// The most tasks that one array may have.
std::size_t slurm_array_limit();

struct QueuedTasks {
  std::size_t count = 0;
  std::size_t stuck = 0;  // Those of them that Slurm took but will never start.
  std::string why_stuck;
  std::string why_held;  // Empty unless one of them waits for a person to release it.
};

// This user's tasks that have yet to end, by job name.
std::map<std::string, QueuedTasks> slurm_queue();

// It cancels the user's tasks of the name that is appended.
std::vector<std::string> slurm_cancel_command();
void slurm_cancel(const std::string& name);

// The options of sbatch for the cores, memory and time of the job and its twin.
std::vector<std::string> slurm_resources(const Job& job);

// Refuses arguments with which the sweep could not follow its tasks.
void check_sbatch_arguments(const std::vector<std::string>& arguments);

struct ArrayRequest {
  std::string name;
  std::size_t tasks = 0;
  std::string script;
  std::string log_prefix;
  std::vector<std::string> resources;
  std::vector<std::string> user_arguments;  // These override the resources.
};

// Returns Slurm's id of the array.
std::string slurm_submit(const ArrayRequest& request);

}  // namespace plateau::sweep
