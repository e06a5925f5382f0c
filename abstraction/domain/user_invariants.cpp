#include "abstraction/domain/user_invariants.h"

#include <algorithm>

#include "qutl/queue_lts.h"

namespace plateau::abstraction {
namespace {

// Formulas speak of events, so payloads drop out.
struct Speller {
  qutl::Letter letter(MessageId message) const {
    return formula.letter(model.event_name(model.message(message).event));
  }

  std::vector<qutl::Letter> letters(const Word& word) const {
    std::vector<qutl::Letter> result;
    result.reserve(word.size());
    for (const MessageId message : word) result.push_back(letter(message));
    return result;
  }

  qutl::QueueLts lts(const Shape& shape) const {
    qutl::QueueLts result;
    for (const Segment& segment : shape) {
      std::vector<qutl::Letter> repeats = letters(segment.repeats);
      std::sort(repeats.begin(), repeats.end());
      repeats.erase(std::unique(repeats.begin(), repeats.end()), repeats.end());
      result.push_back({letter(segment.message), std::move(repeats)});
    }
    return result;
  }

  engine::Model& model;
  const qutl::Formula& formula;
};

}  // namespace

std::vector<std::size_t> UserInvariants::about(const engine::Automaton& owner) const {
  std::vector<std::size_t> indexes;
  for (std::size_t index = 0; index < invariants_.size(); ++index) {
    if (!owner.info().is_monitor && invariants_[index].machine_type == owner.info().type) {
      indexes.push_back(index);
    }
  }
  return indexes;
}

std::optional<std::size_t> UserInvariants::first_broken(const engine::Automaton& owner,
                                                        const Word& queue) const {
  for (const std::size_t invariant : about(owner)) {
    if (!holds(invariant, queue)) return invariant;
  }
  return std::nullopt;
}

bool UserInvariants::holds(std::size_t invariant, const Word& queue) const {
  const Speller speller{model_, *invariants_[invariant].formula};
  return speller.formula.holds(speller.letters(queue));
}

bool UserInvariants::satisfiable(std::size_t invariant, const Shape& shape) const {
  const Speller speller{model_, *invariants_[invariant].formula};
  return qutl::satisfiable(speller.formula, speller.lts(shape));
}

bool UserInvariants::send_can_break(std::size_t invariant, const Shape& shape,
                                    MessageId message) const {
  const Speller speller{model_, *invariants_[invariant].formula};
  return qutl::can_break_by_append(speller.formula, speller.lts(shape), speller.letter(message));
}

bool UserInvariants::dequeue_can_break(std::size_t invariant, const Shape& shape,
                                       std::size_t position) const {
  const Speller speller{model_, *invariants_[invariant].formula};
  return qutl::can_break_by_removal(speller.formula, speller.lts(shape), position);
}

}  // namespace plateau::abstraction
