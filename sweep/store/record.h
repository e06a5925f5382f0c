// What came of one job.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace plateau::sweep {

inline constexpr std::array<const char*, 6> kPhases = {"explore", "project", "converge",
                                                       "closure", "hunt",    "trace"};

// See `check --json` for the fields.
struct Outcome {
  std::string verdict;  // Empty if the job gave none.
  std::string summary;
  std::string prover;
  std::string stopped;
  std::uint64_t prefix = 0;
  std::uint64_t bound = 0;
  std::uint64_t states = 0;
  std::uint64_t transitions = 0;
  double seconds = 0;
  std::map<std::string, double> phase_seconds;
  std::uint64_t peak_memory_bytes = 0;
  std::string liveness;
  std::vector<std::string> warnings;

  bool is_proof() const { return verdict == "safe" || verdict == "conditional"; }
};

struct Host {
  std::string name;
  std::string cpu;
  unsigned cores = 0;
  std::uint64_t memory_bytes = 0;
};

struct Record {
  std::string status;  // finished, crashed, killed, overran, lost or refused.
  Outcome outcome;
  double wall_seconds = 0;
  std::string finished_at;
  std::string version;
  Host host;

  bool failed() const { return status != "finished" || outcome.verdict == "invalid"; }
};

// From the output of `check --json` for one test. Nothing if it is not that.
std::optional<Outcome> parse_outcome(std::string_view check_output);

std::string serialise_record(const Record& record);

// Nothing for a damaged record.
std::optional<Record> parse_record(std::string_view text);

}  // namespace plateau::sweep
