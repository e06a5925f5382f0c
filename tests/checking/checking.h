// Checks one test of a program from end to end, and replays its counterexample.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checker/terms/result.h"
#include "frontend/load.h"

namespace plateau::testing {

struct CheckOptions {
  bool reduce = true;
  bool fail_on_spin = false;
  bool hunt = false;
  std::uint64_t work = 20'000'000;  // Not time, so that the result repeats.
};

struct Checked {
  abstraction::Result result;
  std::optional<checker::Failure> error;  // As the replay found it.
  std::vector<std::string> warnings;
  std::optional<frontend::Cause> cause;
  std::vector<frontend::Growth> growth;
  std::vector<std::string> dropped_variables;

  // "safe", "no bug found", "limit: ...", "<error kind>: ..." or "internal error: ...".
  std::string summary;
};

Checked check(const frontend::Program& program, const frontend::Test& test,
              const CheckOptions& options = {});

// Empty if the program was loaded.
std::string load_errors(const frontend::Loaded& loaded);

}  // namespace plateau::testing
