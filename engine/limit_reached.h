#pragma once

#include <string>

namespace plateau::engine {

// Thrown when a model is past one of the engine's own limits.
struct LimitReached {
  std::string what;
};

}  // namespace plateau::engine
