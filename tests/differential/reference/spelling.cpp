#include "tests/differential/reference/spelling.h"

#include <array>

#include "tests/differential/reference/printer.h"

namespace plateau::reference {

std::string Spelling::name(int variable) const {
  static constexpr std::array kNames = {"x",    "y",    "count", "r0",     "r1",    "r2",
                                        "r3",   "peer", "this",  "member", "p.who", "p",
                                        "item", "a",    "b",     "team"};
  return variable == kPayload && is_in_tuple_handler ? "p.n" : kNames.at(variable);
}

std::string Spelling::keys(int variable) const {
  const bool is_map = program.collection_in(variable) == Collection::Map;
  return is_map ? "keys(" + name(variable) + ")" : name(variable);
}

std::string Spelling::operator()(const Expression& expression) const {
  std::string variable = name(expression.variable);
  std::string number = std::to_string(expression.number);
  switch (expression.kind) {
    case Expression::Constant:
      return number;
    case Expression::Variable:
      return variable;
    case Expression::Choose:
      return "choose(" + number + ")";
    case Expression::Successor:
      return "(" + variable + " + 1) % " + number;
    case Expression::Quotient:
      return number + " / " + variable;
    case Expression::Sum:
      return "(" + variable + " + item) % " + number;
    case Expression::Empty:
      return "default(tBag)";
    case Expression::Cast:
      return "(" + variable + " as any) as tBag";
    case Expression::Size:
      return "sizeof(" + variable + ") % " + number;
    case Expression::First:
      return keys(expression.variable) + "[0]";
    case Expression::FirstValue:
      return "values(" + variable + ")[0]";
    case Expression::Pick:
      return "choose(" + variable + ")";
  }
  return {};
}

std::string Spelling::operator()(const Condition& condition) const {
  if (condition.kind == Condition::False) return "false";
  if (condition.kind == Condition::Coin) return "$";
  const std::string variable = name(condition.variable);
  const std::string number = std::to_string(condition.number);
  if (condition.kind == Condition::Contains) return number + " in " + variable;
  if (condition.kind == Condition::Same) return variable + " == " + name(condition.number);
  const std::string relation = condition.kind == Condition::Equal ? " == " : " != ";
  if (condition.variable >= kBags) return "sizeof(" + variable + ")" + relation + number;
  const bool is_reference = condition.variable >= kReferences && condition.variable <= kAsker;
  return variable + relation + (is_reference ? "default(machine)" : number);
}

std::string Spelling::message(const Statement& statement) const {
  const Event::Payload payload = program.payload_of(statement.event);
  std::string event = event_name(statement.event);
  if (payload == Event::None) return event;
  const std::string value = (*this)(statement.value);
  if (payload != Event::Tuple) return event + ", " + value;
  return event + ", (who = " + (*this)(statement.second) + ", n = " + value + ")";
}

std::string Spelling::insertion(const Statement& statement) const {
  const Collection collection = program.collection_in(statement.variable);
  const std::string variable = name(statement.variable);
  const std::string value = (*this)(statement.value);
  if (collection == Collection::Map) {
    return variable + "[" + value + "] = " + (*this)(statement.second) + " % 2;";
  }
  const std::string size = "sizeof(" + variable + ")";
  const std::string position = collection == Collection::Sequence ? size + ", " : "";
  std::string added = variable + " += (" + position + value + ");";
  // There are only three integers.
  if (collection == Collection::Set && statement.variable != kGroup) return added;
  return "if (" + size + " < 3) { " + added + " }";
}

std::string Spelling::removal(const Statement& statement) const {
  const std::string variable = name(statement.variable);
  if (program.collection_in(statement.variable) == Collection::Sequence) {
    return "if (sizeof(" + variable + ") > 0) { " + variable + " -= (0); }";
  }
  return variable + " -= (" + (*this)(statement.value) + ");";
}

std::string type_name(Event::Payload payload) {
  static constexpr std::array kTypes = {"", "int", "machine", "(who: machine, n: int)", "tBag"};
  return kTypes.at(payload);
}

std::string type_name(Collection collection, const std::string& element) {
  if (collection == Collection::Map) return "map[" + element + ", int]";
  return (collection == Collection::Set ? "set[" : "seq[") + element + "]";
}

}  // namespace plateau::reference
