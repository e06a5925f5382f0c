#include "qutl/parser.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>
#include <utility>

#include "qutl/formula.h"

namespace plateau::qutl {
namespace {

constexpr std::size_t kMaxTextBytes = 10'000;
constexpr int kMaxNesting = 100;
constexpr std::uint32_t kMaxCount = 10'000;

constexpr std::array<std::string_view, 8> kTwoCharacterSymbols = {
    "&&", "||", "=>", "==", "<=", ">=", "->", "!="};
constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kHabitsOfOtherLogics = {{
    {"=", "write '==' to compare a count"},
    {"!=", "write '!(#e == n)' for a count that differs"},
    {"->", "write '=>' for implication"},
    {"&", "write '&&' for conjunction"},
    {"and", "write '&&' for conjunction"},
    {"|", "write '||' for disjunction"},
    {"or", "write '||' for disjunction"},
    {"~", "write '!' for negation"},
    {"U", "QuTL has no until operator"},
}};

bool is_word_character(char c) {
  return absl::ascii_isalnum(c) || c == '_';
}
bool is_name(std::string_view token) {
  return !token.empty() && is_word_character(token[0]) && !absl::ascii_isdigit(token[0]);
}
bool starts_formula(std::string_view token) {
  return is_name(token) || token == "(" || token == "!" || token == "#";
}

std::size_t token_length(std::string_view text) {
  if (text.empty()) return 0;
  const auto run_of = [&](auto belongs) {
    return static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), belongs) -
                                    text.begin());
  };
  if (is_word_character(text[0])) return run_of(is_word_character);
  if (!absl::ascii_isascii(text[0])) return run_of([](char c) { return !absl::ascii_isascii(c); });
  const auto& symbols = kTwoCharacterSymbols;
  return std::find(symbols.begin(), symbols.end(), text.substr(0, 2)) != symbols.end() ? 2 : 1;
}

std::size_t caseless_edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const bool same = absl::ascii_tolower(c) == absl::ascii_tolower(b[j - 1]);
      const std::size_t best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = std::exchange(row[j], best);
    }
  }
  return row.back();
}

std::string advice_for_unknown_event(std::string_view name, std::span<const std::string> known) {
  const std::size_t operators = std::min(name.find_first_not_of("XFG"), name.size());
  for (std::size_t split = 1; split <= operators && name.size() > 1; ++split) {
    if (split == name.size() ||
        std::find(known.begin(), known.end(), name.substr(split)) != known.end()) {
      return "; put a space after each of the operators X, F and G";
    }
  }
  std::string advice;
  std::size_t least = std::min<std::size_t>(name.size(), 3 + name.size() / 8);
  for (const std::string& event : known) {
    const std::size_t distance = caseless_edit_distance(name, event);
    if (distance >= least) continue;
    least = distance;
    advice = absl::StrCat("; did you mean '", event, "'?");
  }
  return advice;
}

template <class... Nodes>
Node apply_operator(Operator op, Nodes... operands) {
  Node node{op};
  (node.operands.push_back(std::move(operands)), ...);
  return node;
}

class Parser {
 public:
  Parser(std::string_view text, std::span<const std::string> known_events)
      : text_(text), known_events_(known_events), token_(token_after(text.substr(0, 0))) {}

  Syntax parse() && {
    Node root = implication(0);
    if (token_ == ")") fail("this ')' closes nothing");
    if (!token_.empty()) fail_expecting("'&&', '||', '=>' or the end of the formula");
    return {std::move(root), std::move(events_)};
  }

 private:
  Node implication(int depth) {
    Node premise = chain(Operator::Or, depth);
    if (!accept("=>")) return premise;
    return apply_operator(Operator::Or, apply_operator(Operator::Not, std::move(premise)),
                          implication(depth + 1));
  }

  // A disjunction of conjunctions, or one of those conjunctions.
  Node chain(Operator op, int depth) {
    Node node{op};
    do {
      node.operands.push_back(op == Operator::Or ? chain(Operator::And, depth) : unary(depth));
    } while (accept(op == Operator::Or ? "||" : "&&"));
    if (node.operands.size() == 1) return std::move(node.operands.front());
    return node;
  }

  Node unary(int depth) {
    if (depth > kMaxNesting) fail(absl::StrCat("nested more than ", kMaxNesting, " levels deep"));
    if (accept("!")) return apply_operator(Operator::Not, unary(depth + 1));
    // No event is followed by a formula, so events may be named X, F and G.
    if (starts_formula(token_after(token_))) {
      if (accept("X")) return apply_operator(Operator::Next, unary(depth + 1));
      if (accept("F")) return apply_operator(Operator::Finally, unary(depth + 1));
      if (accept("G")) return apply_operator(Operator::Globally, unary(depth + 1));
    }
    return primary(depth);
  }

  Node primary(int depth) {
    if (accept("true")) return {Operator::True};
    if (accept("false")) return apply_operator(Operator::Not, Node{Operator::True});
    if (accept("#")) return comparison();
    if (is_name(token_)) return {Operator::Event, {}, event()};
    const std::string_view opening = token_;
    if (!accept("(")) fail_expecting("a formula");
    Node inner = implication(depth + 1);
    if (token_.empty()) throw ParseError{offset_of(opening), 1, "this '(' is never closed"};
    if (!accept(")")) fail_expecting("'&&', '||', '=>' or ')'");
    return inner;
  }

  Node comparison() {
    const Letter letter = event();
    const auto at_least = [&](std::uint32_t n) { return Node{Operator::AtLeast, {}, letter, n}; };
    const auto below = [&](std::uint32_t n) { return apply_operator(Operator::Not, at_least(n)); };
    if (accept("<")) return below(number());
    if (accept("<=")) return below(number() + 1);
    if (accept(">=")) return at_least(number());
    if (accept(">")) return at_least(number() + 1);
    if (!accept("==")) fail_expecting("'<', '<=', '==', '>=' or '>'");
    const std::uint32_t n = number();
    return apply_operator(Operator::And, at_least(n), below(n + 1));
  }

  std::uint32_t number() {
    if (token_.empty() || !std::all_of(token_.begin(), token_.end(), absl::ascii_isdigit)) {
      fail_expecting("a natural number");
    }
    std::uint32_t value = 0;
    const auto read = std::from_chars(token_.data(), token_.data() + token_.size(), value);
    if (read.ec != std::errc{} || value > kMaxCount) {
      fail(absl::StrCat("this count is too large to decide; the limit is ", kMaxCount));
    }
    token_ = token_after(token_);
    return value;
  }

  Letter event() {
    if (!is_name(token_)) fail_expecting("the name of an event");
    const std::string name(token_);
    if (std::find(known_events_.begin(), known_events_.end(), name) == known_events_.end()) {
      if (name == "X" || name == "F" || name == "G") fail("expected a formula after " + name);
      fail("unknown event '" + name + "'" + advice_for_unknown_event(name, known_events_));
    }
    token_ = token_after(token_);
    const auto index = std::find(events_.begin(), events_.end(), name) - events_.begin();
    if (std::cmp_equal(index, events_.size())) events_.push_back(name);
    return static_cast<Letter>(index) + 1;
  }

  bool accept(std::string_view expected) {
    if (token_ != expected) return false;
    token_ = token_after(token_);
    return true;
  }

  // Empty at the end of the text.
  std::string_view token_after(std::string_view token) const {
    std::string_view rest = text_.substr(offset_of(token) + token.size());
    while (!rest.empty() && absl::ascii_isspace(rest[0])) rest.remove_prefix(1);
    return rest.substr(0, token_length(rest));
  }

  std::size_t offset_of(std::string_view token) const { return token.data() - text_.data(); }

  [[noreturn]] void fail(std::string cause) const {
    throw ParseError{offset_of(token_), token_.size(), std::move(cause)};
  }

  [[noreturn]] void fail_expecting(const std::string& expected) const {
    if (token_.empty()) fail("expected " + expected + ", but the formula ends here");
    for (const auto& [habit, advice] : kHabitsOfOtherLogics) {
      if (token_ == habit) fail(std::string(advice));
    }
    fail("expected " + expected);
  }

  std::string_view text_;
  std::span<const std::string> known_events_;
  std::string_view token_;
  std::vector<std::string> events_;
};

}  // namespace

Syntax parse_syntax(std::string_view text, std::span<const std::string> known_events) {
  if (text.size() > kMaxTextBytes) {
    throw ParseError{0, 1, absl::StrCat("the formula is longer than ", kMaxTextBytes, " bytes")};
  }
  return Parser(text, known_events).parse();
}

}  // namespace plateau::qutl
