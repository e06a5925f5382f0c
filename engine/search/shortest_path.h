// Rebuilds a run to an error, so that the main search need not store a parent for each state.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/model.h"
#include "engine/pace.h"
#include "engine/steps/system.h"

namespace plateau::engine {

struct ErrorPath {
  Path path;
  std::vector<std::pair<Slot, QueueIndex>> final_queues;  // Of the machines that exist by then.
};

struct PathSearch {
  std::optional<ErrorPath> found;
  bool gave_up = false;  // It would have taken more states than allowed.
  std::uint64_t states = 0;
};

// Is given cells by slot, from many threads.
using StateTest = std::function<bool(std::span<const Cell>)>;

// Of the runs of the system under the bound that reach an error by the fewest successors, the first
// in the order of machines and steps. If there is a test, the states that pass it count as the
// errors.
PathSearch shortest_path(const System& system, std::uint32_t bound, std::uint64_t max_states,
                         Pace& pace, const StateTest& is_goal = {});

}  // namespace plateau::engine
