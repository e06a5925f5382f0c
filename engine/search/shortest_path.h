// Rebuilds a run to an error, so that the main search need not store a parent for each state.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "engine/model.h"
#include "engine/pace.h"
#include "engine/search/system.h"

namespace plateau::engine {

struct ErrorPath {
  Path path;
  std::vector<std::pair<Slot, QueueIndex>> final_queues;  // Of the machines that exist by then.
};

// Of the shortest runs of the system to an error under the bound, the first in the order of
// machines and steps. Nothing if there is none, or if finding it takes more than `max_states`.
std::optional<ErrorPath> shortest_path_to_error(const System& system, std::uint32_t bound,
                                                std::uint64_t max_states, Pace& pace);

}  // namespace plateau::engine
