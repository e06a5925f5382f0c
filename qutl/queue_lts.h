// The concretizations of an abstract queue as a labelled transition system, and exact answers to
// whether one of them satisfies a formula. Each answer searches the product with the formula's
// automata, in time linear in the number of segments.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "qutl/formula.h"

namespace plateau::qutl {

// The letter once, then any word over `repeats`.
struct Segment {
  Letter letter = kOtherLetter;
  std::vector<Letter> repeats;

  bool operator==(const Segment&) const = default;
};

// Head first.
using QueueLts = std::vector<Segment>;

// The first `prefix` letters are exact. Each later one may come again anywhere after itself.
QueueLts make_queue_lts(std::span<const Letter> abstract_queue, std::size_t prefix);

bool satisfiable(const Formula& formula, const QueueLts& queue);

// Does some concretization satisfy the formula, but no longer with `letter` put at its tail?
bool can_break_by_append(const Formula& formula, const QueueLts& queue, Letter letter);

// Does some concretization satisfy the formula, but no longer without queue[segment].letter?
bool can_break_by_removal(const Formula& formula, const QueueLts& queue, std::size_t segment);

}  // namespace plateau::qutl
