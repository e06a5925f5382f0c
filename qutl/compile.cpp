#include "qutl/compile.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <iterator>
#include <utility>

namespace plateau::qutl {
namespace {

using State = Automaton::State;
using StatePair = std::pair<State, State>;

// Counts steps, not seconds, so that every machine refuses the same formulas.
class Effort {
 public:
  static constexpr std::size_t kLookUp = 8;

  void spend(std::size_t steps) {
    spent_ += steps;
    if (spent_ > kLimit) throw TooLarge{};
  }

 private:
  static constexpr std::size_t kLimit = 10'000'000;
  std::size_t spent_ = 0;
};

// Numbers the keys that `prepend` reaches from that of the empty queue.
template <class Key, class Prepend, class Accepts>
Automaton tabulate(std::vector<Letter> letters, const Key& empty_queue, Prepend prepend,
                   Accepts accepts, Effort& effort) {
  std::vector<Key> keys = {empty_queue};
  absl::flat_hash_map<Key, State> states = {{empty_queue, Automaton::kEmptyQueue}};
  std::vector<State> next;
  std::vector<bool> accepting;
  for (std::size_t state = 0; state < keys.size(); ++state) {
    accepting.push_back(accepts(keys[state]));
    for (std::size_t column = 0; column <= letters.size(); ++column) {
      effort.spend(2 * Effort::kLookUp);
      Key key = prepend(column == 0 ? kOtherLetter : letters[column - 1], keys[state]);
      const auto [entry, added] = states.try_emplace(key, static_cast<State>(keys.size()));
      if (added) keys.push_back(std::move(key));
      next.push_back(entry->second);
    }
  }
  return {std::move(letters), std::move(next), std::move(accepting)};
}

// All that must be known of a queue to tell the truth of a formula on it and on every longer queue
// that ends with it: that truth, then one number for each count and temporal operator.
using Summary = std::vector<std::uint32_t>;

// Summarises one queue from its head and the summary of the rest. With no rest, the empty queue.
class Summariser {
 public:
  Summariser(Letter head, const Summary* rest, Effort& effort)
      : head_(head), rest_(rest), effort_(effort) {}

  Summary summarise(const Node& formula) && {
    const bool holds = evaluate(formula);
    summary_[0] = holds;
    return std::move(summary_);
  }

 private:
  bool evaluate(const Node& node) {
    effort_.spend(1);
    // Never cut short, so that each node finds its number at the same place in every summary.
    std::size_t true_operands = 0;
    for (const Node& operand : node.operands) true_operands += evaluate(operand) ? 1 : 0;
    const bool operand = true_operands > 0;
    const bool empty = rest_ == nullptr;
    switch (node.op) {
      case Operator::True:
        return true;
      case Operator::Event:
        return head_ == node.letter;
      case Operator::AtLeast:
        return keep(std::min(node.count, of_rest() + (head_ == node.letter ? 1 : 0))) == node.count;
      case Operator::Not:
        return !operand;
      case Operator::And:
        return true_operands == node.operands.size();
      case Operator::Or:
        return operand;
      case Operator::Next: {
        const bool held_of_rest = of_rest() != 0;
        keep(operand);
        return held_of_rest;
      }
      case Operator::Finally:
        return keep(!empty && (operand || of_rest() != 0)) != 0;
      case Operator::Globally:
        return keep(empty || (operand && of_rest() != 0)) != 0;
    }
    return false;
  }

  std::uint32_t of_rest() const { return rest_ == nullptr ? 0 : (*rest_)[summary_.size()]; }
  std::uint32_t keep(std::uint32_t number) { return summary_.emplace_back(number); }

  Letter head_;
  const Summary* rest_;
  Effort& effort_;
  Summary summary_ = {0};
};

void collect_letters(const Node& node, std::vector<Letter>& letters) {
  const auto place = std::lower_bound(letters.begin(), letters.end(), node.letter);
  const bool known = place != letters.end() && *place == node.letter;
  if (node.letter != kOtherLetter && !known) letters.insert(place, node.letter);
  for (const Node& operand : node.operands) collect_letters(operand, letters);
}

void translate_conjuncts(const Node& node, std::vector<Automaton>& automata, Effort& effort) {
  if (node.op == Operator::And) {
    for (const Node& operand : node.operands) translate_conjuncts(operand, automata, effort);
    return;
  }
  std::vector<Letter> letters;
  collect_letters(node, letters);
  automata.push_back(tabulate(
      std::move(letters), Summariser(kOtherLetter, nullptr, effort).summarise(node),
      [&](Letter head, const Summary& rest) {
        return Summariser(head, &rest, effort).summarise(node);
      },
      [](const Summary& summary) { return summary[0] != 0; }, effort));
}

Automaton intersect(const Automaton& a, const Automaton& b, Effort& effort) {
  constexpr StatePair kHopeless = {~State{0}, ~State{0}};
  std::vector<Letter> letters;
  std::set_union(a.letters().begin(), a.letters().end(), b.letters().begin(), b.letters().end(),
                 std::back_inserter(letters));
  return tabulate(
      std::move(letters), StatePair{Automaton::kEmptyQueue, Automaton::kEmptyQueue},
      [&](Letter head, StatePair rest) {
        if (rest == kHopeless) return kHopeless;
        const StatePair next = {a.prepend(head, rest.first), b.prepend(head, rest.second)};
        return a.hopeless(next.first) || b.hopeless(next.second) ? kHopeless : next;
      },
      [&](StatePair key) {
        return key != kHopeless && a.accepts(key.first) && b.accepts(key.second);
      },
      effort);
}

bool share_a_letter(const Automaton& a, const Automaton& b) {
  return std::find_first_of(a.letters().begin(), a.letters().end(), b.letters().begin(),
                            b.letters().end()) != a.letters().end();
}

// Conjuncts that look at disjoint letters only stay apart, which keeps many counts cheap.
std::vector<Automaton> merge_dependent(std::vector<Automaton> conjuncts, Effort& effort) {
  const bool separable = std::all_of(conjuncts.begin(), conjuncts.end(),
                                     [](const Automaton& a) { return a.ignores_other_letters(); });
  std::vector<Automaton> factors;
  for (Automaton& merged : conjuncts) {
    for (auto factor = factors.begin(); factor != factors.end();) {
      if (separable && !share_a_letter(*factor, merged)) {
        ++factor;
        continue;
      }
      merged = intersect(*factor, merged, effort);
      factor = factors.erase(factor);
    }
    factors.push_back(std::move(merged));
  }
  return factors;
}

// An inductive proof runs the automaton on two queues that differ by one letter. Visits every pair
// of states that this can lead to, only to spend the effort.
void rehearse_induction(const Automaton& automaton, Effort& effort) {
  std::vector<Letter> letters = automaton.letters();
  letters.push_back(kOtherLetter);
  absl::flat_hash_set<StatePair> seen;
  std::vector<StatePair> pending;
  const auto visit = [&](State with, State without) {
    effort.spend(Effort::kLookUp);
    if (with != without && seen.emplace(with, without).second) pending.emplace_back(with, without);
  };
  for (State state = 0; state < automaton.size(); ++state) {
    for (const Letter letter : letters) visit(automaton.prepend(letter, state), state);
  }
  while (!pending.empty()) {
    const auto [with, without] = pending.back();
    pending.pop_back();
    for (const Letter letter : letters) {
      visit(automaton.prepend(letter, with), automaton.prepend(letter, without));
    }
  }
}

}  // namespace

std::vector<Automaton> compile(const Syntax& syntax) {
  Effort effort;
  std::vector<Automaton> conjuncts;
  translate_conjuncts(syntax.root, conjuncts, effort);
  std::vector<Automaton> factors = merge_dependent(std::move(conjuncts), effort);
  for (const Automaton& factor : factors) rehearse_induction(factor, effort);
  return factors;
}

}  // namespace plateau::qutl
