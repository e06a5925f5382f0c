#include "qutl/queue_lts.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <optional>
#include <utility>

namespace plateau::qutl {
namespace {

// One queue operation. With neither part set, it leaves the queue as it is.
struct Change {
  std::optional<Letter> appended;
  std::optional<std::size_t> removed_segment;
};

// The states of the automaton on one concretization, before and after the change.
using Run = std::pair<Automaton::State, Automaton::State>;

class RunSet {
 public:
  explicit RunSet(const Automaton& automaton) : automaton_(automaton) {}

  void add(Run run) {
    if (!automaton_.hopeless(run.first) && seen_.insert(run).second) runs_.push_back(run);
  }

  void prepend_any_word(const std::vector<Letter>& letters) {
    // NOLINTNEXTLINE(modernize-loop-convert): the loop appends to runs_.
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      const auto [before, after] = runs_[i];
      for (const Letter letter : letters) {
        add({automaton_.prepend(letter, before), automaton_.prepend(letter, after)});
      }
    }
  }

  void prepend(Letter letter, bool removed) {
    seen_.clear();
    for (const auto& [before, after] : std::exchange(runs_, {})) {
      add({automaton_.prepend(letter, before),
           removed ? after : automaton_.prepend(letter, after)});
    }
  }

  // Does a run accept before the change, and give this answer after it?
  bool has_accepting_run(bool accepts_after) const {
    return std::any_of(runs_.begin(), runs_.end(), [&](const Run& run) {
      return automaton_.accepts(run.first) && automaton_.accepts(run.second) == accepts_after;
    });
  }

 private:
  const Automaton& automaton_;
  std::vector<Run> runs_;
  absl::flat_hash_set<Run> seen_;
};

RunSet run_on(const Automaton& automaton, const QueueLts& queue, const Change& change) {
  constexpr Automaton::State kEmpty = Automaton::kEmptyQueue;
  RunSet runs(automaton);
  runs.add({kEmpty, change.appended ? automaton.prepend(*change.appended, kEmpty) : kEmpty});
  for (std::size_t segment = queue.size(); segment-- > 0;) {
    runs.prepend_any_word(queue[segment].repeats);
    runs.prepend(queue[segment].letter, change.removed_segment == segment);
  }
  return runs;
}

// The factors choose their repeats independently, so the witness that breaks one of them can be
// interleaved with witnesses that satisfy the others.
bool can_break(const Formula& formula, const QueueLts& queue, const Change& change) {
  const auto breaks = [&](const Automaton& factor) {
    return run_on(factor, queue, change).has_accepting_run(/*accepts_after=*/false);
  };
  return std::any_of(formula.factors().begin(), formula.factors().end(), breaks) &&
         satisfiable(formula, queue);
}

}  // namespace

QueueLts make_queue_lts(std::span<const Letter> abstract_queue, std::size_t prefix) {
  QueueLts queue;
  queue.reserve(abstract_queue.size());
  std::vector<Letter> repeats;
  for (const Letter letter : abstract_queue) {
    const bool known = std::find(repeats.begin(), repeats.end(), letter) != repeats.end();
    if (queue.size() >= prefix && !known) repeats.push_back(letter);
    queue.push_back({letter, repeats});
  }
  return queue;
}

bool satisfiable(const Formula& formula, const QueueLts& queue) {
  const auto satisfied = [&](const Automaton& factor) {
    return run_on(factor, queue, {}).has_accepting_run(/*accepts_after=*/true);
  };
  return std::all_of(formula.factors().begin(), formula.factors().end(), satisfied);
}

bool can_break_by_append(const Formula& formula, const QueueLts& queue, Letter letter) {
  return can_break(formula, queue, {.appended = letter});
}

bool can_break_by_removal(const Formula& formula, const QueueLts& queue, std::size_t segment) {
  return can_break(formula, queue, {.removed_segment = segment});
}

}  // namespace plateau::qutl
