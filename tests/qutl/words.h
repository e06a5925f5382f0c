// Queues spelt as strings, one character an event.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "qutl/queue_lts.h"

namespace plateau::qutl {

// Over the events a to z.
inline Formula formula_of(const std::string& text) {
  std::vector<std::string> events;
  for (char c = 'a'; c <= 'z'; ++c) events.emplace_back(1, c);
  auto parsed = Formula::parse(text, events);
  if (const auto* error = std::get_if<ParseError>(&parsed)) {
    throw std::invalid_argument(text + ": " + error->cause);
  }
  return std::get<Formula>(std::move(parsed));
}

inline std::vector<Letter> letters_of(const Formula& formula, const std::string& word) {
  std::vector<Letter> letters;
  letters.reserve(word.size());
  for (const char c : word) letters.push_back(formula.letter({&c, 1}));
  return letters;
}

inline bool holds_of(const Formula& formula, const std::string& word) {
  return formula.holds(letters_of(formula, word));
}

inline QueueLts lts_of(const Formula& formula, const std::string& word, std::size_t prefix) {
  return make_queue_lts(letters_of(formula, word), prefix);
}

}  // namespace plateau::qutl
