// A deterministic automaton that reads a queue from its tail to its head. In that direction QuTL
// needs no guessing: what holds of a queue follows from its head and from what holds of the rest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace plateau::qutl {

// An event as one formula sees it.
using Letter = std::uint32_t;
inline constexpr Letter kOtherLetter = 0;

class Automaton {
 public:
  using State = std::uint32_t;
  static constexpr State kEmptyQueue = 0;

  // `next` has a row a state. Its columns are for any other letter, then for each of `letters`.
  Automaton(std::vector<Letter> letters, std::vector<State> next, std::vector<bool> accepting);

  State prepend(Letter letter, State rest) const {
    const std::size_t column = letter < columns_.size() ? columns_[letter] : 0;
    return next_[rest * (letters_.size() + 1) + column];
  }

  bool accepts(State state) const { return accepting_[state]; }

  // Nothing put in front of such a queue makes it accepted.
  bool hopeless(State state) const { return hopeless_[state]; }

  std::size_t size() const { return accepting_.size(); }

  // The letters that it tells from kOtherLetter, ascending.
  const std::vector<Letter>& letters() const { return letters_; }

  // True only if no other letter, wherever it stands, changes the answer.
  bool ignores_other_letters() const;

 private:
  void find_hopeless_states();

  std::vector<Letter> letters_;
  std::vector<std::size_t> columns_;  // By letter.
  std::vector<State> next_;
  std::vector<bool> accepting_;
  std::vector<bool> hopeless_;
};

}  // namespace plateau::qutl
