// The jobs of one Slurm job array. The file of a batch is written before it is submitted; its tasks
// read their job there, and a resumed sweep learns from it what is already in the queue.
#pragma once

#include <string>
#include <vector>

#include "sweep/plan/job.h"

namespace plateau::sweep {

struct Batch {
  std::string version;
  std::vector<Job> jobs;  // By array index.
};

void write_batch(const std::string& path, const Batch& batch);
Batch read_batch(const std::string& path);

// The work of one array task. True if its job, and the twin, have records afterwards.
bool run_batch_task(const std::string& batch_path, std::size_t index, const std::string& folder);

}  // namespace plateau::sweep
