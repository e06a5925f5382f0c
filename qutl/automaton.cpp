#include "qutl/automaton.h"

#include <utility>

namespace plateau::qutl {

Automaton::Automaton(std::vector<Letter> letters, std::vector<State> next,
                     std::vector<bool> accepting)
    : letters_(std::move(letters)),
      columns_(letters_.empty() ? 0 : letters_.back() + 1),
      next_(std::move(next)),
      accepting_(std::move(accepting)) {
  for (std::size_t i = 0; i < letters_.size(); ++i) columns_[letters_[i]] = i + 1;
  find_hopeless_states();
}

bool Automaton::ignores_other_letters() const {
  for (State state = 0; state < size(); ++state) {
    const State next = prepend(kOtherLetter, state);
    if (next != state && !(hopeless(state) && hopeless(next))) return false;
  }
  return true;
}

void Automaton::find_hopeless_states() {
  std::vector<std::vector<State>> predecessors(size());
  for (std::size_t cell = 0; cell < next_.size(); ++cell) {
    predecessors[next_[cell]].push_back(static_cast<State>(cell / (letters_.size() + 1)));
  }
  hopeless_.assign(size(), true);
  std::vector<State> pending;
  const auto give_hope = [&](State state) {
    if (hopeless_[state]) pending.push_back(state);
    hopeless_[state] = false;
  };
  for (State state = 0; state < size(); ++state) {
    if (accepts(state)) give_hope(state);
  }
  while (!pending.empty()) {
    const State state = pending.back();
    pending.pop_back();
    for (const State predecessor : predecessors[state]) give_hope(predecessor);
  }
}

}  // namespace plateau::qutl
