// A place in a program's text.
#pragma once

#include <compare>
#include <cstdint>

namespace plateau::frontend {

struct Position {
  std::uint32_t file = 0;    // An index into Sources.
  std::uint32_t line = 0;    // From 1. 0 means no place.
  std::uint32_t column = 0;  // From 1, in characters.

  friend auto operator<=>(const Position&, const Position&) = default;
};

}  // namespace plateau::frontend
