// Finds, by plain reachability on the explored graph, the states from which a monitor cannot cool.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "tests/differential/reference/program.h"

namespace plateau::reference {

// A state from which no explored run brings some monitor to a state that is not hot.
struct Suspect {
  int bound = 0;  // The smallest that reaches it.
  std::size_t state = 0;
  std::size_t monitor = 0;
};

// The first suspect of each kind.
struct Traps {
  std::optional<Suspect> possible;
  std::optional<Suspect> unexcused;  // No run from it meets an assumption.
  std::optional<Suspect> certain;    // Nor the bound, nor a state that was not expanded.
  PartId culprit = 0;                // The hot state of the unexcused one.
};

class CoolingGraph {
 public:
  // What a state shows by itself or in one step. Below these is a bit for each monitor that cools.
  static constexpr unsigned kUnexplored = 1U << kMaxMonitors;
  static constexpr unsigned kAssumed = kUnexplored << 1U;

  // States are numbered in the order in which they are added, and their bounds never fall.
  void add_state(int bound, unsigned marks) { states_.push_back({bound, marks | kUnexplored}); }
  void add_step(std::uint32_t from, std::uint32_t to) { steps_.emplace_back(to, from); }
  void note_expansion(std::size_t state, unsigned marks) {
    states_[state].marks = (states_[state].marks & ~kUnexplored) | marks;
  }

  // Leaves the culprit to the caller.
  Traps find_traps() &&;

 private:
  struct Node {
    int bound = 0;
    unsigned marks = 0;
  };

  void spread_marks_backwards();

  std::vector<Node> states_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> steps_;  // The target comes first.
};

}  // namespace plateau::reference
