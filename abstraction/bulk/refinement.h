// Which queues to keep more precisely after an attempt has failed. Any choice is sound.
#pragma once

#include "abstraction/bulk/attempt.h"
#include "abstraction/bulk/channels.h"

namespace plateau::abstraction::bulk {

constexpr std::uint32_t kMostCopies = 16;

// False if no finer abstraction could help.
bool refine(Channels& channels, const Outcome& outcome);

}  // namespace plateau::abstraction::bulk
