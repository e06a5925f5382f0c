// A global state is one cell for each machine.
#pragma once

#include <cstdint>

namespace plateau::engine {

using Slot = std::uint32_t;
using LocalIndex = std::uint32_t;
using QueueIndex = std::uint32_t;

constexpr LocalIndex kNotCreated = 0;
constexpr QueueIndex kEmptyQueue = 0;

struct Cell {
  bool operator==(const Cell&) const = default;

  LocalIndex local = kNotCreated;
  QueueIndex queue = kEmptyQueue;
};

}  // namespace plateau::engine
