// One program, checked under several settings, with every verdict held against the explorer's.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "abstraction/terms/result.h"
#include "tests/differential/compare/setting.h"
#include "tests/differential/reference/explorer.h"

namespace plateau::compare {

// A quick trial has the default setting and one other, and a shorter exploration.
enum class Depth : std::uint8_t { Thorough, Quick };

struct Fault {
  Setting setting;
  std::string cause;
};

struct Trial {
  reference::Exploration exploration;
  std::vector<abstraction::Result> results;  // One for each setting.
  std::vector<Fault> faults;
  Depth depth = Depth::Thorough;
  bool has_bug = false;   // Found by the explorer, or by a check whose path replays.
  bool has_trap = false;  // Found by a check. It does not count as a bug.
};

// Under the settings drawn for the seed and the work.
Trial run_trial(const reference::Program& program, std::uint64_t seed, std::uint64_t work,
                Depth depth = Depth::Thorough);

// Removes parts of the program for as long as the setting still shows a fault.
reference::Program shrink(reference::Program program, const Setting& setting);

}  // namespace plateau::compare
