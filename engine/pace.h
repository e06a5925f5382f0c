// What long work answers to while it runs.
#pragma once

#include <cstdint>
#include <functional>

#include "engine/budget.h"

namespace plateau::engine {

// Effort is counted in work and not in time, so that results repeat. A unit is about one cached
// transition, and this many take a few milliseconds.
constexpr std::uint64_t kLittleWork = 200'000;

// What long work answers to while it runs.
struct Pace {
  Budget& budget;
  // Called on the driving thread many times a second, with the workers at rest. May throw.
  std::function<void()> beat = [] {};
};

}  // namespace plateau::engine
