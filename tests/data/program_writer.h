// Random P programs, each sort aimed at some reductions of data. They are finite and small, and
// show what they compute through probes: conditions under which they announce an event of their
// own.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace plateau::testing {

enum class Aim : std::uint8_t {
  Containers,  // Order of insertion and unread fields.
  Draws,
  Sums,         // Of draws.
  Counters,     // And histories.
  Comparisons,  // With errors of every kind behind them.
};

struct Written {
  std::string text;
  unsigned probes = 0;  // The spec Probe0 sees the first one's event, and so on.
};

// The failing probe asserts that its condition is false instead. The rest stays the same.
Written write_program(Aim aim, std::uint32_t seed, std::optional<unsigned> failing_probe = {});

}  // namespace plateau::testing
