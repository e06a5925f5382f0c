// Reorders a run so that its queues stay short: a send waits until its target has room.
#pragma once

#include <cstddef>
#include <cstdint>

#include "checker/trace/run.h"
#include "frontend/simulate/schedule.h"

namespace plateau::checker {

// With the order of each queue kept, machines see what they saw before. Letting a send overtake
// one that has to wait can get by with less room, but is likelier to change the outcome.
enum class QueueOrder : std::uint8_t { Kept, Free };

// Restarts the run and takes the steps of the schedule, each machine's in their order, and always
// the earliest that can be taken. Returns those that were taken before all the rest had to wait.
frontend::Schedule postpone_sends(Run& run, const frontend::Schedule& schedule, std::size_t room,
                                  QueueOrder order);

}  // namespace plateau::checker
