// Totals over many trials.
#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "tests/differential/compare/trial.h"

namespace plateau::compare {

struct Proofs {
  std::size_t programs = 0;
  std::size_t by_default = 0;
  std::size_t given_to_algorithm_1 = 0;
  std::size_t by_algorithm_1 = 0;
};

// The programs with hot states and no bug, by what the default setting says of their liveness.
struct HotPrograms {
  std::size_t trapped = 0;
  std::size_t proved = 0;
  std::size_t proved_unbounded = 0;
  std::size_t open = 0;
};

struct Tally {
  std::size_t programs = 0;
  std::size_t checks = 0;
  std::size_t faulty = 0;
  std::size_t buggy = 0;
  std::size_t deep_bugs = 0;          // Need a queue of four or more.
  std::size_t beyond_explorer = 0;    // Bugs confirmed by their replay alone.
  std::size_t broken_invariants = 0;  // Checks that blamed an invariant.
  std::size_t conditional = 0;
  Proofs bug_free;   // With no trap either.
  Proofs unbounded;  // The bug-free programs that fill a queue at every bound the explorer reached.
  HotPrograms hot;
  std::map<std::string, std::size_t> techniques;  // The programs on which some setting used each.

  void add(const Trial& trial);
};

std::string describe(const Tally& tally);

}  // namespace plateau::compare
