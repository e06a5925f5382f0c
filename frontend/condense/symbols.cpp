#include "frontend/condense/symbols.h"

#include <algorithm>
#include <utility>

#include "frontend/interpret/limits.h"

namespace plateau::frontend {
namespace {

constexpr std::int64_t kLeastSymbolWidth = 3;
// Of one machine. One that draws for ever would never come back to a state.
constexpr std::int64_t kMostUnknowns = 24;

}  // namespace

Symbols::Symbols(const Code& code, SymbolLessons lessons)
    : marks_(code), given_(std::move(lessons)), learnt_(given_) {}

Term Symbols::term_of(const Value& number) const {
  return marks_.is_symbol(number) ? terms_.term(marks_.term_of(number)) : Term{number.integer()};
}

std::optional<Value> Symbols::value_of(const std::optional<Term>& term) {
  if (!term) return std::nullopt;
  if (term->factors.empty()) return Value::of_int(term->constant);
  return Value::scalar(ValueKind::Int, term->constant, marks_.symbol_tag(terms_.intern(*term)));
}

std::int64_t Symbols::draws_of(const MachineState& state) const {
  const auto count = std::ranges::find(state.notes, marks_.symbol_tag(0), &Note::tag);
  return count == state.notes.end() ? 0 : count->value;
}

bool Symbols::admits(const MachineState& state, const Value& width) {
  if (width.kind() != ValueKind::Int || is_given_up(state.address())) return false;
  if (!marks_.is_symbol(width) && (marks_.is_marked(width) || width.integer() < kLeastSymbolWidth))
    return false;
  const Term term = term_of(width);
  if (!terms_.is_at_least(term, 1) || !terms_.is_at_most(term, kMaxChoiceWidth)) return false;
  if (draws_of(state) < kMostUnknowns) return true;
  give_up(state.address());
  return false;
}

Value Symbols::draw(MachineState& state, const Value& width) {
  has_drawn_ = true;
  const std::int64_t ordinal = draws_of(state);
  std::erase(state.notes, Note{marks_.symbol_tag(0), 0, ordinal});
  state.add_note({marks_.symbol_tag(0), 0, ordinal + 1});
  Term most = term_of(width);
  --most.constant;
  const UnknownId unknown =
      terms_.intern(Unknown{state.address(), state.self->id, ordinal, terms_.intern(most)});
  return Value::scalar(ValueKind::Int, 0,
                       marks_.symbol_tag(terms_.intern(Term{0, {{unknown, 1}}})));
}

// Whether `difference op 0` is the same for all values of the unknowns.
bool Symbols::is_settled(Op op, const Term& difference) const {
  const std::int64_t at_zero = difference.constant;
  if (op == Op::Less || op == Op::LessEqual) {
    const std::int64_t last_true = op == Op::Less ? -1 : 0;
    return at_zero <= last_true ? terms_.is_at_most(difference, last_true)
                                : terms_.is_at_least(difference, last_true + 1);
  }
  return (at_zero > 0 || terms_.is_at_most(difference, at_zero == 0 ? 0 : -1)) &&
         (at_zero < 0 || terms_.is_at_least(difference, at_zero == 0 ? 0 : 1));
}

std::optional<Value> Symbols::compute(Op op, const Value& left, const Value& right, Value plain) {
  const Term one = term_of(left);
  const Term other = term_of(right);
  if (op == Op::Negate) return value_of(add_multiple({}, -1, one));
  if (op == Op::Add || op == Op::Subtract)
    return value_of(add_multiple(one, op == Op::Add ? 1 : -1, other));
  if (op == Op::Multiply && one.factors.empty())
    return value_of(add_multiple({}, one.constant, other));
  if (op == Op::Multiply && other.factors.empty())
    return value_of(add_multiple({}, other.constant, one));
  if (op < Op::Less) return std::nullopt;
  const std::optional<Term> difference = add_multiple(one, -1, other);
  if (!difference || !is_settled(op, *difference)) return std::nullopt;
  return plain;
}

void Symbols::use(const Value& value) {
  marks_.for_each(value, [this](const Value& marked) {
    if (!marks_.is_symbol(marked)) return;
    for (const auto& [unknown, factor] : terms_.term(marks_.term_of(marked)).factors)
      give_up(terms_.unknown(unknown).choice);
  });
}

void Symbols::give_up(Address choice) {
  const std::scoped_lock lock(mutex_);
  learnt_.insert(choice);
  has_missed_ = true;
}

}  // namespace plateau::frontend
