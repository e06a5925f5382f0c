#pragma once

#include <cstdint>
#include <optional>

namespace plateau::checker {

struct HuntLimits {
  std::optional<std::uint64_t> runs;   // A check that has no verdict after so many ends.
  std::optional<std::uint64_t> steps;  // Of one run.
  bool until_timeout = false;  // A search that cannot go on leaves all its time to the hunt.
  // Nothing but uniform runs, each from the start: the default method of P's checker.
  bool only_uniform = false;
};

}  // namespace plateau::checker
