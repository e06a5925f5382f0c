// Breadth-first search of a queue system under a queue bound that can be raised.
//
// The caller drives it a level at a time. After each level the set of states, the counts and the
// findings are the same for any number of threads.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "engine/pace.h"
#include "engine/search/successors.h"
#include "engine/steps/system.h"
#include "engine/store/state_store.h"

namespace plateau::engine {

class Search {
 public:
  // `last_bound` is the greatest bound that will be asked for: at it, blocked states are not kept.
  Search(const System& system, std::uint32_t bound, std::uint32_t last_bound, Pace& pace);

  // Expands the frontier by one level.
  void advance();

  bool finished() const { return frontier_.empty(); }
  bool found_error() const { return found_error_; }
  // The cause, if a machine is over a limit of the model.
  const std::optional<std::string>& limit() const { return limit_; }

  // Once finished: whether a greater bound could reach more.
  bool was_blocked() const { return was_blocked_; }
  // Once finished: goes on to the next bound from the states that were blocked.
  void raise_bound();

  // Puts every state back on the frontier, for when states have gained successors.
  void repeat_all_states();

  std::uint32_t bound() const { return bound_; }
  const System& system() const { return system_; }
  const StateStore& store() const { return store_; }
  std::uint64_t transitions() const;
  // Those of them that were within a stride.
  std::uint64_t unstored_steps() const;
  // Those that it did not follow, since it gets their ends anyway. This count varies between runs.
  std::uint64_t steps_left_out() const;

  // The states that the next level expands. After advance(), it has all that were new in it.
  const KeyList& frontier() const { return frontier_; }
  // Whether the frontier is all states, because the reduction changed its mind.
  bool is_repeating() const { return is_repeating_; }

  // From now on the keys in this list stay valid.
  void hold(KeyList& list) { store_.hold(list); }

 private:
  struct Tally {
    std::uint64_t transitions = 0;
    std::uint64_t unstored_steps = 0;
    std::uint64_t steps_left_out = 0;
    std::size_t rows_at_once = 1;
    std::size_t last_block = 0;  // Of expanding_.
    bool error = false;
    bool blocked = false;
    KeyList blocked_states;
    KeyList over_limit_states;
    Successors successors;
  };

  std::size_t expand(std::span<const Key> states, Tally& tally, Batch& batch) const;
  void collect_tallies();
  void note_limits(const KeyList& states);

  System system_;
  std::uint32_t bound_;
  std::uint32_t last_bound_;
  Pace& pace_;
  StateStore store_;
  KeyList frontier_;
  KeyList expanding_;
  Scope scope_ = Scope::AllSteps;
  PerWorker<Tally> tallies_;
  bool found_error_ = false;
  bool was_blocked_ = false;
  bool is_repeating_ = false;
  std::optional<std::string> limit_;
};

}  // namespace plateau::engine
