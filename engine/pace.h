// What long work answers to while it runs.
#pragma once

#include <functional>

#include "engine/budget.h"

namespace plateau::engine {

struct Pace {
  Budget& budget;
  // Called on the driving thread many times a second, with the workers at rest. May throw.
  std::function<void()> beat = [] {};
};

}  // namespace plateau::engine
