#include "abstraction/domain/transformer.h"

#include <algorithm>
#include <set>

namespace plateau::abstraction {

Transformer::Transformer(const ListAbstraction& alpha, const UserInvariants& invariants,
                         OrderFacts* facts)
    : alpha_(alpha), invariants_(invariants), facts_(facts), breakable_(invariants.size()) {}

Word Transformer::after_send(const engine::Automaton& owner, const Word& queue, MessageId message) {
  if (facts_ != nullptr) facts_->note_send(owner.slot(), queue, message);
  for (const std::size_t invariant : invariants_.about(owner)) {
    const Shape before =
        without_unseen_orders(owner.slot(), alpha_.concretizations(owner.info(), queue));
    if (invariants_.send_can_break(invariant, before, message)) breakable_[invariant] = true;
  }
  Word longer = queue;
  longer.push_back(message);
  return alpha_.abstract(owner.info(), longer);
}

std::vector<Word> Transformer::after_dequeue(const engine::Automaton& owner, const Word& queue,
                                             std::size_t position) {
  std::vector<Word> results;
  for (DequeueCase& outcome : alpha_.dequeue(owner.info(), queue, position)) {
    // Each later case puts the recurrence behind this message too.
    if (facts_ != nullptr && outcome.recurs_after &&
        !facts_->may_follow(owner.slot(), queue[*outcome.recurs_after], queue[*outcome.leaving])) {
      break;
    }
    if (invariants_allow(owner, queue, position, outcome)) {
      results.push_back(std::move(outcome.result));
    }
  }
  return results;
}

// The invariants are applied to the queue before the dequeue: what it leaves may look innocent.
bool Transformer::invariants_allow(const engine::Automaton& owner, const Word& queue,
                                   std::size_t position, const DequeueCase& outcome) {
  const std::vector<std::size_t> invariants = invariants_.about(owner);
  if (invariants.empty()) return true;
  const Shape before =
      without_unseen_orders(owner.slot(), alpha_.concretizations(owner.info(), queue, outcome));
  const auto possible = [&](std::size_t index) { return invariants_.satisfiable(index, before); };
  if (!std::all_of(invariants.begin(), invariants.end(), possible)) return false;
  for (const std::size_t invariant : invariants) {
    if (invariants_.dequeue_can_break(invariant, before, position)) breakable_[invariant] = true;
  }
  return true;
}

Shape Transformer::without_unseen_orders(engine::Slot owner, Shape shape) const {
  if (facts_ == nullptr) return shape;
  for (auto segment = shape.begin(); segment != shape.end(); ++segment) {
    std::erase_if(segment->repeats, [&](MessageId repeat) {
      return std::any_of(shape.begin(), segment + 1, [&](const Segment& earlier) {
        return !facts_->may_follow(owner, earlier.message, repeat);
      });
    });
  }
  return shape;
}

void Transformer::start_over() {
  for (std::atomic<bool>& breakable : breakable_) breakable = false;
  if (facts_ != nullptr) facts_->forget_uses();
}

Grounds Transformer::grounds(engine::Automata& automata) const {
  std::set<std::size_t> assumed;
  for (const engine::Automaton* machine : automata.order()) {
    for (const std::size_t invariant : invariants_.about(*machine)) {
      // A new machine's empty queue is the base case.
      if (breakable_[invariant] || !invariants_.holds(invariant, {})) assumed.insert(invariant);
    }
  }
  Grounds grounds{.prefix = alpha_.prefix(), .assumed_invariants{assumed.begin(), assumed.end()}};
  if (facts_ != nullptr) grounds.inferred_invariants = facts_->describe_uses(automata);
  return grounds;
}

}  // namespace plateau::abstraction
