#pragma once

#include <cstdint>
#include <optional>

namespace plateau::checker {

struct HuntLimits {
  std::optional<std::uint64_t> runs;   // A check that has no verdict after so many ends.
  std::optional<std::uint64_t> steps;  // Of one run.
};

}  // namespace plateau::checker
