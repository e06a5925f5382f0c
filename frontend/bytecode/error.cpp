#include "frontend/bytecode/error.h"

#include <array>

namespace plateau::frontend {

std::string to_string(const Place& place) {
  if (place.line == 0) return place.file;
  return place.file + ':' + std::to_string(place.line) + ':' + std::to_string(place.column);
}

std::string_view to_string(ErrorKind kind) {
  constexpr std::array kWords{"assertion", "unhandled-event", "runtime", "count",
                              "deadlock",  "hot-monitor",     "spin",    "limit"};
  return kWords[static_cast<std::size_t>(kind)];
}

}  // namespace plateau::frontend
