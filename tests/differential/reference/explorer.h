// The reference: a plain search of a random program's states under queue bounds 1, 2, 3 and so on.
// It switches machines wherever P's checker may, has no abstraction, and never sees P text.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "tests/differential/reference/program.h"
#include "tests/differential/reference/traps.h"

namespace plateau::reference {

constexpr int kLongestQueue = 16;

struct Reach {
  int bound = 0;  // At most kLongestQueue.
  std::size_t states = 0;
};

struct Bug {
  int bound = 0;  // The smallest with a bug.
  PartId culprit = 0;
};

struct Exploration {
  std::optional<Bug> bug;  // A run that ends hot is one; a trap that does not end is not.
  int clean_bound = 0;     // The last that was explored in full and has no bug.
  bool exhausted = false;  // That bound blocked no send, so it stands for every bound.
  // For each type of machine: the events of every queue met, and the smallest bound that has it.
  std::vector<std::map<std::vector<int>, int>> queues;
  bool has_hot_states = false;
  bool met_assumption = false;  // One that failed, or a queue that was assumed to be no longer.
  Traps traps;
};

// Throws Spin.
Exploration explore(const Program& program, Reach reach);

}  // namespace plateau::reference
