// Small random systems with a monitor that is often hot, and a plain search that tells whether it
// can cool. They never fail or end, so all that is in question is liveness.
#pragma once

#include <cstdint>
#include <vector>

#include "tests/engine/table_model.h"

namespace plateau::testing {

TableModel hot_system(std::uint64_t seed);

// Whether a reachable state has no run that cools, meets a long queue, or leaves the states listed.
bool has_certain_trap(TableModel& model);
bool can_cool_after(TableModel& model, const engine::Path& path);

}  // namespace plateau::testing
