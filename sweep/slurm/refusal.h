// Why Slurm does not take or start a task. Its commands all fail with exit code 1, so only their
// words tell.
#pragma once

#include <cstdint>
#include <string_view>

namespace plateau::sweep {

enum class RefusalKind : std::uint8_t {
  Passing,     // The controller is busy or out of reach. It may have taken the array all the same.
  QueueFull,   // The user or the account has too many jobs queued.
  Impossible,  // No node, partition or account allows what the tasks ask for.
  Unknown,     // Such as the words of a site's own plugin.
};

RefusalKind classify_refusal(std::string_view complaint);

// Whether a task that is pending for this reason of squeue's would wait for ever.
bool never_starts(std::string_view reason);

// Whether a task in this state of squeue's waits until a person releases it.
bool is_held(std::string_view state, std::string_view reason);

}  // namespace plateau::sweep
