// Gives the hunt its share of the effort. It counts work and never reads a clock, so whether the
// hunt or the search reports a bug is the same on every run.
#pragma once

#include <memory>

#include "checker/effort/tactic.h"
#include "checker/hunt/hunt.h"

namespace plateau::checker {

// Keeps references to both.
std::unique_ptr<Tactic> hunting_tactic(Hunt& hunt, const engine::Budget& budget);

}  // namespace plateau::checker
