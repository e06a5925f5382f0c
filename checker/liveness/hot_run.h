// A random run in search of a spec that stays hot. Every decision follows from a seed and an index.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "checker/trace/run.h"

namespace plateau::checker {

struct HotRun {
  bool failed = false;
  std::optional<std::size_t> hot_monitor;  // It has been hot for all of the run's fair part.
  std::uint64_t hot_steps = 0;
  std::uint64_t cost = 0;
};

// Restarts the run. Its first part is lopsided, since traps lie behind rare choices and late steps.
// If a spec is hot after that, it goes on as P's checker would, with a uniform scheduler and
// uniform choices, until the spec cools or `patience` steps have passed.
HotRun play_hot_run(Run& run, std::uint64_t seed, std::uint64_t index, std::uint64_t patience,
                    frontend::Schedule* schedule = nullptr);

}  // namespace plateau::checker
