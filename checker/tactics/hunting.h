// Gives the hunt its share of the effort. It counts work and never reads a clock, so whether the
// hunt or the search reports a bug is the same on every run.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "checker/effort/tactic.h"
#include "checker/hunt/limits.h"
#include "checker/trace/run.h"

namespace plateau::checker {

// Keeps references to the subject and the budget. `local_states` tells how many the search has met.
std::unique_ptr<Tactic> hunting_tactic(const Subject& subject, std::uint64_t seed,
                                       HuntLimits limits, const engine::Budget& budget,
                                       std::function<std::uint64_t()> local_states);

}  // namespace plateau::checker
