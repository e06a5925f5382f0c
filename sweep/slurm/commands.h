// What a sweep asks of Slurm, through scontrol, squeue and sbatch. Failures throw SweepError.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "sweep/plan/job.h"

namespace plateau::sweep {

// The most tasks that one array may have.
std::size_t slurm_array_limit();

// How many of this user's tasks have yet to end, by job name.
std::map<std::string, std::size_t> slurm_queue();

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
