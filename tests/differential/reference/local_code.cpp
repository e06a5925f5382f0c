#include "tests/differential/reference/local_code.h"

#include <numeric>

namespace plateau::reference {
namespace {

constexpr int kLongestLocalRun = 300;

bool can_be(bool truth, const Condition& condition, const Instance& instance) {
  if (condition.kind == Condition::Coin) return true;
  if (condition.kind == Condition::False) return !truth;
  const bool equal = instance.variables[condition.variable] == condition.number;
  return truth == (condition.kind == Condition::Equal ? equal : !equal);
}

void run_from(int at, const Flowchart& chart, Instance instance, int depth,
              std::vector<Instance>& ends) {
  if (depth > kLongestLocalRun) throw Spin{};
  const auto go_to = [&](int next) { run_from(next, chart, instance, depth + 1, ends); };
  const Place& place = chart[at];
  instance.place = static_cast<std::uint16_t>(at);
  if (place.statement == nullptr) {
    instance.variables[kPayload] = 0;
    ends.push_back(instance);
    return;
  }
  const Statement& statement = *place.statement;
  switch (statement.kind) {
    case Statement::Assign:
      for (const std::uint8_t value : values_of(statement, instance)) {
        instance.variables[statement.variable] = value;
        go_to(place.next);
      }
      return;
    case Statement::Assert:
      if (can_be(false, statement.condition, instance)) throw Failure{statement.id};
      return go_to(place.next);
    case Statement::Assume:
      if (can_be(false, statement.condition, instance)) go_to(Flowchart::kStuck);
      if (can_be(true, statement.condition, instance)) go_to(place.next);
      return;
    case Statement::If:
    case Statement::While:
      if (can_be(false, statement.condition, instance)) go_to(place.otherwise);
      if (can_be(true, statement.condition, instance)) go_to(place.next);
      return;
    case Statement::Goto:
      instance.variables[kPayload] = 0;
      return go_to(place.next);
    case Statement::Send:
      if (instance.variables[statement.variable] == 0) throw Failure{statement.id};
      [[fallthrough]];
    default:
      ends.push_back(instance);
  }
}

}  // namespace

std::vector<std::uint8_t> values_of(const Statement& statement, const Instance& instance) {
  const Expression& expression = statement.value;
  const std::uint8_t variable = instance.variables[expression.variable];
  const auto only = [](int value) { return std::vector{static_cast<std::uint8_t>(value)}; };
  switch (expression.kind) {
    case Expression::Constant:
      return only(expression.number);
    case Expression::Variable:
      return only(variable);
    case Expression::This:
      return only(instance.self);
    case Expression::Successor:
      return only((variable + 1) % expression.number);
    case Expression::Quotient:
      if (variable == 0) throw Failure{statement.id};
      return only(expression.number / variable);
    case Expression::Choose:
      break;
  }
  std::vector<std::uint8_t> values(expression.number);
  std::iota(values.begin(), values.end(), 0);
  return values;
}

std::vector<Instance> run_local_code(const Flowchart& chart, const Instance& instance) {
  std::vector<Instance> ends;
  run_from(instance.place, chart, instance, 0, ends);
  return ends;
}

}  // namespace plateau::reference
