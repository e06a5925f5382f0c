// One worker's walks through the states of a finished search. A walk goes on to a successor that no
// walk has been to, until it meets the goal or a state that reaches it, and then marks all that it
// has passed. Many run side by side, so that their look-ups overlap.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/search/search.h"
#include "engine/traps/goal.h"

namespace plateau::engine {

enum class Mark : std::uint8_t { None, Walked, Reaches, NoState };

class Walks {
 public:
  // A hasty walk looks at a state's other successors only if the first is of no use, and misses a
  // goal that is only met within a step.
  enum class Care : std::uint8_t { Hasty, Thorough };

  // The marks are by position in the state set, and shared with the other workers.
  Walks(const Search& search, std::span<Mark> marks, const GoalTest& goal, Care care);

  void start_from(std::span<const std::size_t> positions, const Budget& budget);

 private:
  struct Walk {
    Key at = 0;
    std::vector<std::size_t> path;
  };

  // The walks that take their next step in the same way.
  struct Lane {
    Successors next;
    std::vector<Walk*> walks;
  };

  using ByRow = std::array<bool, kMaxRows>;

  std::atomic_ref<Mark> mark(std::size_t position) { return std::atomic_ref(marks_[position]); }
  Lane& first_lane() { return care_ == Care::Hasty ? one_successor_ : all_successors_; }
  bool claim(std::size_t position);
  void step(Lane& lane);
  ByRow find_arrivals(const Successors& next, std::span<const Key> states);

  const KeySet& set_;
  std::span<Mark> marks_;
  const GoalTest& goal_;
  Care care_;
  std::array<Walk, kMaxRows> pool_;
  std::vector<Walk*> idle_;
  Lane one_successor_;
  Lane all_successors_;
  std::vector<std::size_t> positions_;  // By successor.
};

}  // namespace plateau::engine
