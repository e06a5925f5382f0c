// Runs a batch of checks.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace plateau::sweep {

struct Request {
  std::string config;
  std::string out;
  std::map<std::string, std::string> variables;
  std::optional<std::string> junit;
  std::optional<unsigned> cores;
  bool dry_run = false;
  bool retry_failed = false;
  bool schema = false;
  bool slurm = false;
  std::vector<std::string> sbatch;
  std::optional<std::size_t> slurm_task;  // In an array task, where `config` is a batch's file.
};

// The exit code. Says what goes wrong on standard error.
int run(const Request& request);

}  // namespace plateau::sweep
