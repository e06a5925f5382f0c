// What a check has exercised.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/bytecode/error.h"

namespace plateau::checker {

enum class Reach : std::uint8_t {
  Never,
  Unconfirmed,  // Met only by the search or a prover, which also try states that no run reaches.
  Reached,      // By a run from the start.
};

struct CoveredItem {
  std::string name;
  frontend::Place place;
  Reach reach = Reach::Never;
};

// Each list is in the order of Reach, and then of the source.
struct Coverage {
  std::vector<CoveredItem> scenarios;  // One is reached once it is satisfied.
  std::vector<CoveredItem> states;
  std::vector<CoveredItem> handlers;
  std::vector<CoveredItem> assertions;
};

// The word of the JSON.
inline std::string_view name_of(Reach reach) {
  if (reach == Reach::Never) return "never";
  return reach == Reach::Reached ? "reached" : "unconfirmed";
}

}  // namespace plateau::checker
