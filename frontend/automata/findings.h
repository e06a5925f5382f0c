// What a search has shown about a program, apart from its verdict.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/bytecode/error.h"

namespace plateau::frontend {

struct Warning {
  std::string message;
  Place place;
};

struct Unreached {
  std::string name;  // Machine.State, or a monitor's name.
  Place place;
};

struct Vacuity {
  std::vector<Unreached> states;    // Never entered.
  std::vector<Unreached> monitors;  // Saw no event.
  std::vector<Place> assumptions;   // Those that fail, and so cut runs off.
};

enum class GrowthKind : std::uint8_t { Variable, Payload, Choice, Creation };

struct Growth {
  GrowthKind kind = GrowthKind::Variable;
  // Machine.variable, Machine.function.local, the event, the machine that chooses, or the type of
  // the machines created.
  std::string name;
  Place place;
  std::uint64_t values = 0;  // At least this many values, alternatives or machines were seen.
  std::string description;   // One line with the name and the count, without the place.
  std::string remedy;        // Why it could not be condensed, and what would help.
};

// What has kept a search from its end.
enum class Cause : std::uint8_t { GrowingData, WideData, Schedules, Queues };

struct Diagnosis {
  std::optional<Cause> cause;
  std::vector<Growth> growth;  // The data that is to blame, worst first.
};

}  // namespace plateau::frontend
