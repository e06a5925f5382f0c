// Proves liveness on a closure, whose abstract dequeues have outcomes that a run may never see.
//
// It is a game. We pick the steps, and an opponent picks the outcome of each abstract dequeue. We
// win by cooling the monitor, or if the play would shorten some queue for ever, which no concrete
// run can do. If we win from every hot state, every concrete one can cool. docs/liveness.md has
// more.
#pragma once

#include <cstdint>

#include "engine/search/search.h"

namespace plateau::abstraction {

// False also if it would take much longer than the closure did. Adds its effort to `work`.
bool can_always_cool(const engine::Search& closure, engine::Budget& budget, std::uint64_t& work);

}  // namespace plateau::abstraction
