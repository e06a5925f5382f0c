#pragma once

#include <span>

#include "engine/steps/expansion.h"

namespace plateau::engine {

// A run of the reduced system as one of the model: the messages that were dropped are enqueued, and
// ignored when their turn comes. `last` is the state that it ends in.
Path plain_path(std::span<const Label> steps, const System& system, std::span<const Cell> last);

}  // namespace plateau::engine
