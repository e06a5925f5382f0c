// A formula of Queue Temporal Logic. docs/qutl.md gives its syntax and meaning.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "qutl/automaton.h"

namespace plateau::qutl {

// Why a text is no formula. The offset and the length count bytes of that text.
struct ParseError {
  std::size_t offset = 0;
  std::size_t length = 0;
  std::string cause;
};

// Immutable, and so safe to share between threads.
class Formula {
 public:
  // Also refuses a formula that is too large to decide.
  static std::variant<Formula, ParseError> parse(std::string_view text,
                                                 std::span<const std::string> known_events);

  // kOtherLetter for every event that the formula does not mention.
  Letter letter(std::string_view event_name) const;

  // The head of the queue comes first.
  bool holds(std::span<const Letter> queue) const;

  // The formula is the conjunction of these. Where there are several, each ignores all letters but
  // its own, so they can be decided one by one.
  const std::vector<Automaton>& factors() const { return factors_; }

 private:
  Formula(std::vector<std::string> events, std::vector<Automaton> factors);

  std::vector<std::string> events_;  // Letter i + 1 stands for events_[i].
  std::vector<Automaton> factors_;
};

}  // namespace plateau::qutl
