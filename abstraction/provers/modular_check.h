// A coarse, thread-modular proof that nothing can go wrong from some states on.
//
// Each machine is taken alone, and may get any message that is or can be sent to it, at any time
// and any number of times. That costs the sum of the machines' states, not their product. It ends a
// closure whose hard part, such as a start-up, is over, however large the rest is.
#pragma once

#include <cstdint>

#include "engine/search/search.h"

namespace plateau::abstraction {

// True if no error, and no sender that would surprise the reduction, can follow from the frontier.
// Gives up after `max_questions` to the model.
bool is_harmless_from_frontier(const engine::Search& search, std::uint64_t max_questions);

}  // namespace plateau::abstraction
