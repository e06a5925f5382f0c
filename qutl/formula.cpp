#include "qutl/formula.h"

#include <algorithm>
#include <utility>

#include "qutl/compile.h"
#include "qutl/parser.h"

namespace plateau::qutl {

Formula::Formula(std::vector<std::string> events, std::vector<Automaton> factors)
    : events_(std::move(events)), factors_(std::move(factors)) {}

std::variant<Formula, ParseError> Formula::parse(std::string_view text,
                                                 std::span<const std::string> known_events) {
  try {
    Syntax syntax = parse_syntax(text, known_events);
    std::vector<Automaton> factors = compile(syntax);
    return Formula(std::move(syntax.events), std::move(factors));
  } catch (const ParseError& error) {
    return error;
  } catch (const TooLarge&) {
    return ParseError{0, text.size(),
                      "this formula is too large to decide; use smaller counts and fewer X, or "
                      "give the parts of a conjunction as separate invariants"};
  }
}

Letter Formula::letter(std::string_view event_name) const {
  const auto found = std::find(events_.begin(), events_.end(), event_name);
  return found == events_.end() ? kOtherLetter : static_cast<Letter>(found - events_.begin()) + 1;
}

bool Formula::holds(std::span<const Letter> queue) const {
  return std::all_of(factors_.begin(), factors_.end(), [&](const Automaton& factor) {
    Automaton::State state = Automaton::kEmptyQueue;
    for (std::size_t i = queue.size(); i-- > 0;) state = factor.prepend(queue[i], state);
    return factor.accepts(state);
  });
}

}  // namespace plateau::qutl
