// Names that must differ from each other, and the index each stands for.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string_view>

#include "frontend/source/position.h"

namespace plateau::frontend {

struct Scope {
  struct Entry {
    std::uint32_t index = 0;
    Position position;
  };

  std::optional<std::uint32_t> find(std::string_view name) const {
    const auto found = entries.find(name);
    if (found == entries.end()) return std::nullopt;
    return found->second.index;
  }

  std::map<std::string_view, Entry> entries;
};

}  // namespace plateau::frontend
