#include "tests/differential/reference/local_code.h"

#include "tests/differential/reference/collection.h"

namespace plateau::reference {
namespace {

// A tuple is its reference + kTupleBase * its integer.
constexpr int kTupleBase = 8;

using Values = absl::InlinedVector<int, 3>;

class StatementRun {
 public:
  StatementRun(const Flowchart& chart, const Instance& instance)
      : program_(chart.program()),
        place_(chart[instance.place]),
        statement_(*place_.statement),
        before_(instance) {}

  absl::InlinedVector<Instance, 3> run() && {
    switch (statement_.kind) {
      case Statement::Send:
      case Statement::Announce:
        prepare_message();
        break;
      case Statement::Assert:
        if (can_be(false)) throw Failure{statement_.id};
        go_to(place_.next);
        break;
      case Statement::Assume:
      case Statement::If:
      case Statement::While:
        if (can_be(false))
          go_to(statement_.kind == Statement::Assume ? Flowchart::kStuck : place_.otherwise);
        if (can_be(true)) go_to(place_.next);
        break;
      case Statement::ForEach:
        walk();
        break;
      case Statement::Goto:
        go_to(place_.next);
        for (const int local : {kPayload, kAsker, kItem, kMember, kUnwalked}) set(local, 0);
        break;
      default:
        update();
    }
    return std::move(outcomes_);
  }

 private:
  void prepare_message() {
    if (statement_.kind == Statement::Send && get(statement_.variable) == 0) {
      throw Failure{statement_.id};
    }
    const bool is_tuple = program_.payload_of(statement_.event) == Event::Tuple;
    for (const int value : values_of(statement_.value)) {
      go_to(before_.place);
      set(kOutgoing, is_tuple ? second() + kTupleBase * value : value);
    }
  }

  void update() {
    const int variable = statement_.variable;
    const Collection kind = program_.collection_in(variable);
    for (int value : values_of(statement_.value)) {
      if (statement_.kind == Statement::Insert) {
        if (variable == kGroup && kind == Collection::Set && value == 0)
          throw Failure{statement_.id};
        value = with_entry(kind, get(variable), value, second() % 2);
      } else if (statement_.kind == Statement::Remove) {
        value = without_entry(kind, get(variable), value);
      }
      go_to(place_.next);
      set(variable, value);
    }
  }

  void walk() {
    const int walked = statement_.variable;
    const int item = walked == kGroup ? kMember : kItem;
    Entries left = unpack(get(kUnwalked) == 0 ? get(walked) : get(kUnwalked) - 1);
    if (left.empty()) {
      go_to(place_.otherwise);
      set(item, 0);
      set(kUnwalked, 0);
      return;
    }
    go_to(place_.next);
    set(item, key_of(program_.collection_in(walked), left.front()));
    left.erase(left.begin());
    set(kUnwalked, pack(left) + 1);
  }

  bool can_be(bool truth) const {
    const auto [kind, variable, number] = statement_.condition;
    const Collection collection = program_.collection_in(variable);
    switch (kind) {
      case Condition::False:
        return !truth;
      case Condition::Equal:
        return truth == (get(variable) == number);
      case Condition::NotEqual:
        return truth == (get(variable) != number);
      case Condition::Contains:
        return truth == contains(collection, get(variable), number);
      case Condition::Same:
        return truth == (variable >= kBags ? are_equal(collection, get(variable), get(number))
                                           : get(variable) == get(number));
      case Condition::Coin:
        break;
    }
    return true;
  }

  Values values_of(const Expression& expression) const {
    const int operand = get(expression.variable);
    const int number = expression.number;
    const bool needs_operand =
        expression.kind == Expression::Quotient || expression.kind >= Expression::First;
    if (needs_operand && operand == 0) throw Failure{statement_.id};
    const Collection collection = program_.collection_in(expression.variable);
    Values values;
    switch (expression.kind) {
      case Expression::Constant:
        return {number};
      case Expression::Variable:
      case Expression::Cast:
        return {operand};
      case Expression::Successor:
        return {(operand + 1) % number};
      case Expression::Quotient:
        return {number / operand};
      case Expression::Sum:
        return {(operand + get(kItem)) % number};
      case Expression::Empty:
        return {0};
      case Expression::Size:
        return {static_cast<int>(unpack(operand).size()) % number};
      case Expression::First:
        return {key_of(collection, unpack(operand).front())};
      case Expression::FirstValue:
        return {unpack(operand).front() / kKeys};
      case Expression::Pick:
        for (const int entry : unpack(operand)) values.push_back(key_of(collection, entry));
        break;
      case Expression::Choose:
        for (int value = 0; value < number; ++value) values.push_back(value);
    }
    return values;
  }

  int second() const { return values_of(statement_.second).front(); }
  int get(int variable) const { return before_.variables[variable]; }

  // Begins an outcome, which set() then changes.
  void go_to(int place) {
    outcomes_.emplace_back(before_).place = static_cast<std::uint16_t>(place);
  }
  void set(int variable, int value) {
    outcomes_.back().variables[variable] = static_cast<std::uint8_t>(value);
  }

  const Program& program_;
  const Place& place_;
  const Statement& statement_;
  const Instance& before_;
  absl::InlinedVector<Instance, 3> outcomes_;
};

}  // namespace

void enter(const Flowchart& chart, Instance& instance, const Place::Branch& branch,
           Message message) {
  const Handler& handler = *branch.handler;
  if (handler.action == Handler::Unhandled) throw Failure{handler.id};
  instance.place = static_cast<std::uint16_t>(branch.next);
  const Event::Payload payload = chart.program().payload_of(message.event);
  if (payload == Event::Tuple) {
    instance.variables[handler.variable == kPayload ? kAsker : kPeer] =
        static_cast<std::uint8_t>(message.value % kTupleBase);
    instance.variables[handler.variable] = static_cast<std::uint8_t>(message.value / kTupleBase);
  } else if (payload != Event::None) {
    instance.variables[handler.variable] = message.value;
  }
}

absl::InlinedVector<Instance, 3> run_statement(const Flowchart& chart, const Instance& instance) {
  return StatementRun(chart, instance).run();
}

}  // namespace plateau::reference
