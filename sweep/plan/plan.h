// From a configuration file to the list of its jobs, with everything checked on the way.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "frontend/source/diagnostic.h"
#include "sweep/config/config.h"
#include "sweep/plan/job.h"

namespace plateau::sweep {

// A job, and what the results say about it. None of that is part of the job's identity.
struct PlannedJob {
  Job job;
  std::string experiment;
  std::string program;
  std::string test;
  std::size_t repetition = 1;
  std::vector<std::string> expected;
  std::size_t machine_types = 0;
  std::size_t lines = 0;
};

struct Plan {
  std::string title;
  std::vector<PlannedJob> jobs;  // Two experiments may hold the same job, which then runs once.
  SlurmSettings slurm;
  std::vector<frontend::Diagnostic> warnings;  // Of the programs, each once.
  std::vector<frontend::Diagnostic> errors;    // If there is one, nothing may run.
};

// Throws FileError if the configuration cannot be read.
Plan make_plan(const PathContext& context);

}  // namespace plateau::sweep
