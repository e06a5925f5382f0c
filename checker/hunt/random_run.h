// One run of a hunt. Its strategy, its length and every decision follow from a seed and an index.
#pragma once

#include <cstdint>

#include "checker/trace/run.h"
#include "frontend/simulate/schedule.h"

namespace plateau::checker {

struct RunSummary {
  bool failed = false;
  std::uint64_t steps = 0;
  std::uint64_t cost = 0;
  std::uint64_t longest_queue = 0;
  double widest_step = 1;  // The greatest product of the widths of one step's choices.
};

// Restarts the run and plays it until it is over or has had its length.
RunSummary play_random_run(Run& run, std::uint64_t seed, std::uint64_t index,
                           std::uint64_t most_steps, frontend::Schedule* schedule = nullptr);

}  // namespace plateau::checker
