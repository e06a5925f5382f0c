// The parts of a spec's variables that a handler may touch on one payload, whatever they hold.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

struct Touch {
  std::uint32_t variable = 0;
  std::optional<Value> key;  // Of the one entry of a map or set; nothing for the whole variable.
  bool writes = false;
  Address address = 0;
};

// Nothing if the handler may leave its state, loops, or is too long to follow. Adds its steps to
// `work`.
std::optional<std::vector<Touch>> find_footprint(const Code& code, std::uint32_t driver,
                                                 const Value& payload, std::uint64_t& work);

}  // namespace plateau::frontend
