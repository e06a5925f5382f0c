// Reorders a run so that its queues stay short: a send waits until its target has room.
#pragma once

#include <cstddef>
#include <cstdint>

#include "checker/shrink/moves.h"
#include "checker/trace/run.h"

namespace plateau::checker {

// With the order of each queue kept, machines see what they saw before. Letting a send overtake
// one that has to wait can get by with less room, but is likelier to change the outcome.
enum class QueueOrder : std::uint8_t { Kept, Free };

// Restarts the run and makes the moves, each machine's in their order, and always the earliest that
// can be made. Returns those that were made before all the rest had to wait.
Moves postpone_sends(Run& run, const Moves& moves, std::size_t room, QueueOrder order);

}  // namespace plateau::checker
