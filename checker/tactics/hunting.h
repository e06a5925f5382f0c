// Gives the random runs and the delay-bounded search their share of the effort. It counts work and
// never reads a clock, so which of them or the search reports a bug is the same on every run.
#pragma once

#include <memory>

#include "checker/delays/delay_hunt.h"
#include "checker/effort/tactic.h"
#include "checker/hunt/hunt.h"

namespace plateau::checker {

// Keeps references to all three. The second may be null.
std::unique_ptr<Tactic> hunting_tactic(Hunt& hunt, DelayHunt* delays, const engine::Budget& budget);

}  // namespace plateau::checker
