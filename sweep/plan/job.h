// One run of `plateau check`: one test of one program under one set of options.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace plateau::sweep {

// By name, without the dashes. A flag has no values.
using JobOptions = std::map<std::string, std::vector<std::string>>;

struct Job {
  std::string id;  // Changes exactly when the job must run again.
  std::vector<std::string> paths;
  std::string fingerprint;  // Of the program, as it was when the job was planned.
  JobOptions options;
  std::string label;  // For progress lines.
  bool wants_twin = false;
  bool exclusive = false;

  unsigned threads() const;
  std::optional<double> timeout_seconds() const;
  std::optional<double> memory_gigabytes() const;

  // When a job that has not obeyed its timeout is killed.
  std::optional<double> deadline_seconds() const;
};

// Covers the text of every file that the job's paths and stubs lead to, but not the folder that
// holds them.
std::string fingerprint_of(const Job& job);

std::string job_id(const Job& job, std::size_t repetition);

// Bounded-only exploration of what the job proved at this bound.
Job bounded_twin(const Job& job, std::uint64_t bound);

// As `check` takes them.
std::vector<std::string> option_words(const JobOptions& options);

std::string shell_line(const std::vector<std::string>& words);

}  // namespace plateau::sweep
