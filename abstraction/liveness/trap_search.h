// Looks for traps among the states of a finished round: hot states from which no run cools a
// monitor.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "abstraction/terms/result.h"
#include "engine/search/search.h"

namespace plateau::abstraction {

struct TrapFindings {
  bool all_can_cool = true;  // Within the bound. A proof if no send was blocked.
  std::optional<Counterexample> trap;
  std::vector<Counterexample> suspects;
  std::vector<engine::MachineId> never_cold;
  std::uint64_t work = 0;
};

TrapFindings search_for_traps(const engine::Search& search, engine::Pace& pace);

// For a complete search: whether every fair run comes to a failed assumption.
bool every_run_is_cut_off(const engine::Search& search, engine::Pace& pace);

}  // namespace plateau::abstraction
