#include "frontend/simulate/record.h"

#include <array>

namespace plateau::frontend {

std::string_view to_string(Action action) {
  constexpr std::array kWords{"local",    "dequeue", "ignore", "null",   "send",
                              "announce", "create",  "halt",   "observe"};
  return kWords[static_cast<std::size_t>(action)];
}

}  // namespace plateau::frontend
