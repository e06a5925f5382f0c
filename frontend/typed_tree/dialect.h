// Which of P's two meanings a program has, and why.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "frontend/source/position.h"

namespace plateau::frontend {

enum class Dialect : std::uint8_t { Current, P1 };

// The first piece of syntax that only P 1 has.
struct DialectClue {
  Position position;
  std::string_view what;
};

// The words of --dialect, of results and of traces.
constexpr std::string_view name_of(Dialect dialect) {
  return dialect == Dialect::P1 ? "p1" : "current";
}

constexpr std::optional<Dialect> dialect_named(std::string_view name) {
  for (const Dialect dialect : {Dialect::Current, Dialect::P1}) {
    if (name == name_of(dialect)) return dialect;
  }
  return std::nullopt;
}

}  // namespace plateau::frontend
