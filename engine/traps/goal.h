// What a run should be able to reach, and whether a state or a step is such.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/concurrent/memo_table.h"
#include "engine/search/successors.h"

namespace plateau::engine {

// Any one of these is enough.
struct Goal {
  std::optional<Slot> monitor;
  Heat heat = Heat::Warm;  // For it to be at most this hot; or, if this is Hot, to be hot.
  bool cut_off = false;  // A machine that has failed an assumption, or an end that one has caused.
  bool refusal = false;  // A step that a monitor's assumption rules out.
  bool blocked = false;  // A state that a greater bound would give other successors.
};

// For a finished search, from many threads.
class GoalTest {
 public:
  GoalTest(const System& system, const StateCodec& codec, const Goal& goal);

  // By the monitor's state alone.
  bool holds_in(Key state) const {
    if (!goal_.monitor) return false;
    const Heat heat = heats_[codec_.local_in(state, *goal_.monitor)];
    return goal_.heat == Heat::Hot ? heat == Heat::Hot : heat <= goal_.heat;
  }
  // Whether the monitor is cool enough at some moment of these steps.
  bool holds_within(Key source, std::span<const Label> steps) const;
  // By what expanding the state has shown.
  bool holds_at(Key state, bool is_blocked, bool has_successors) const;

 private:
  bool is_refused(const Automaton& machine, const Move& move, std::span<const Cell> cells) const;

  const System& system_;
  const StateCodec& codec_;
  Goal goal_;
  bool may_assume_ = false;
  std::vector<Heat> heats_;  // By the monitor's local state.
  mutable MemoTable least_heats_;
};

}  // namespace plateau::engine
