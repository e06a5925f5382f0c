// Marks the states of a finished search from which some run reaches a goal. It keeps a byte for
// each slot of the state set, and as a rule no edge.
//
// A pass expands each unmarked state once, in walks. If it marks nothing, the rest cannot reach the
// goal. If passes stop paying, the edges among the few states left are listed and followed
// backwards. The marks in the end do not depend on the threads.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/search/search.h"
#include "engine/traps/goal.h"
#include "engine/traps/walks.h"

namespace plateau::engine {

class Prospects {
 public:
  // Nothing is marked at first. The search must not go on while this lives.
  Prospects(const Search& search, Pace& pace);

  // A quicker way to the usual answer. False says nothing, and the marks that it leaves are true.
  // It starts no walk from a state with a dequeue, since that leads to one with fewer messages.
  bool shows_at_once_that_all_reach(const Goal& goal);
  // Also marks those that can reach a state that is marked already. Returns how many are unmarked.
  std::uint64_t mark_those_reaching(const Goal& goal);
  void invert();

  // For a state of the search, by slot. Thread-safe.
  bool is_unmarked(std::span<const Cell> state) const;

 private:
  void for_each_part(
      const std::function<void(std::size_t first, std::size_t end, std::size_t worker)>& body);
  // Answers with the positions of the other states that have not arrived.
  std::vector<std::size_t> mark_goals(const GoalTest& test, std::size_t first, std::size_t end);
  void drop_those_that_dequeue(std::vector<std::size_t>& positions) const;
  std::uint64_t count_and_forget_walks();
  void follow_edges_backwards();

  const Search& search_;
  const KeySet& set_;
  Pace& pace_;
  std::vector<Mark> marks_;  // By position in the set.
};

}  // namespace plateau::engine
