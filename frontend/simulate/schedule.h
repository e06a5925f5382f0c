// Everything that is not determined by the program: who moves, and what it chooses.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace plateau::frontend {

struct ScheduledStep {
  // The creator's numbers, then the creator's count of creations: Main, Worker(2), Timer(2.1).
  std::string machine;
  std::vector<std::uint32_t> choices;  // Each below the width of its choice. For `$`, 0 is false.

  bool operator==(const ScheduledStep&) const = default;
};

using Schedule = std::vector<ScheduledStep>;

}  // namespace plateau::frontend
