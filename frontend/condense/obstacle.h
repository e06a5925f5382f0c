// Why the values of a choice or a counter must all be kept apart.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>

#include "frontend/bytecode/instruction.h"

namespace plateau::frontend {

enum class Hindrance : std::uint8_t {
  Use,         // Arithmetic, an index, a conversion or the like.
  ManyValues,  // It is compared with too many others, or drawn from too many ranges.
  ManyDraws,
  Assumptions,  // They could hide a trap.
};

struct DataObstacle {
  Hindrance hindrance = Hindrance::Use;
  Address address = 0;

  auto operator<=>(const DataObstacle&) const = default;
};

// Keeps the least, so that the threads' timing does not show.
inline void note_obstacle(std::optional<DataObstacle>& known, std::optional<DataObstacle> found) {
  if (found && (!known || *found < *known)) known = found;
}

}  // namespace plateau::frontend
