// The command line of `plateau sweep`.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace plateau::cli::sweep {

struct SweepArguments {
  std::string config;
  std::string out;
  std::map<std::string, std::string> variables;
  std::optional<unsigned> cores;
  bool dry_run = false;
  bool retry_failed = false;
  bool schema = false;
  bool slurm = false;
  std::vector<std::string> sbatch;
  std::optional<std::size_t> slurm_task;  // In an array task, where `config` is a batch's file.
};

// Nothing if it has printed the help. Throws on a mistake.
std::optional<SweepArguments> parse_sweep_arguments(const std::vector<std::string>& words);

}  // namespace plateau::cli::sweep
