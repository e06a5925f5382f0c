// The part of CodeWriter that draws expressions, conditions and statements on data.
#include <utility>

#include "tests/differential/reference/code_writer.h"

namespace plateau::reference {

void CodeWriter::add_count(Block& block) {
  const int modulus = random_.between(3, 8);
  const Expression step = {Expression::Successor, kCounter, modulus};
  block.push_back(assign(kCounter, random_.percent(80) ? step : Expression{}));
  Statement test = make(Statement::Assert);
  test.condition = {Condition::NotEqual, kCounter, random_.between(2, modulus - 1)};
  block.push_back(std::move(test));
}

Statement CodeWriter::assignment() {
  const int target = kData + random_.below(2);
  const int source = kData + random_.below(2);
  const int form = random_.weighted({12, 6, 1});
  if (form == 0) return assign(target, integer());
  if (form == 1) return assign(target, {Expression::Successor, source, random_.between(2, 3)});
  return assign(target, {Expression::Quotient, source, 2});
}

Statement CodeWriter::assign(int variable, Expression value) {
  Statement statement = make(Statement::Assign);
  statement.variable = variable;
  statement.value = value;
  return statement;
}

Statement CodeWriter::check(Statement::Kind kind) {
  Statement statement = make(kind);
  if (has_data()) {
    statement.condition = comparison();
  } else if (kind == Statement::Assume && !is_monitor_ && random_.percent(60)) {
    return guarded({Condition::Coin}, std::move(statement));
  }
  return statement;
}

Statement CodeWriter::use_bag(int depth) {
  const int bag = kBags + random_.weighted({3, 1});
  switch (random_.weighted({45, 10, payload_ == Event::Bag ? 45 : 8, 15, is_walking_ ? 0 : 22})) {
    case 0:
      return change_bag(Statement::Insert, bag, integer());
    case 1:
      return change_bag(Statement::Remove, bag, integer());
    case 2:
      return assign(bag, whole_bag());
    case 3:
      return read_bag(bag);
    default:
      return walk(bag, depth);
  }
}

Statement CodeWriter::change_bag(Statement::Kind kind, int bag, Expression element) {
  Statement statement = assign(bag, element);
  statement.kind = kind;
  statement.second = {random_.percent(50) ? Expression::Variable : Expression::Constant, kData,
                      random_.below(2)};
  return statement;
}

Statement CodeWriter::read_bag(int bag) {
  const int form =
      random_.weighted({2, 5, program_.bags == Collection::Map ? 3 : 0, is_monitor_ ? 0 : 3});
  const auto kind = static_cast<Expression::Kind>(Expression::Size + form);
  Statement reading = assign(kData + random_.below(2), {kind, bag, 3});
  if (kind == Expression::Size || random_.percent(15)) return reading;
  return guarded({Condition::NotEqual, bag}, std::move(reading));
}

// The order of the walk decides nothing in a sum, passes into another bag, or may decide anything.
Statement CodeWriter::walk(int bag, int depth) {
  Statement loop = make(Statement::ForEach);
  loop.variable = bag;
  const int target = kData + random_.below(2);
  const Expression item = {Expression::Variable, kItem};
  const int form = random_.weighted({3, 2, 2, depth < 2 ? 5 : 0});
  is_walking_ = true;
  if (form == 0) loop.body = {assign(target, {Expression::Sum, target, 3})};
  if (form == 1) loop.body = {change_bag(Statement::Insert, kBags + (bag == kBags ? 1 : 0), item)};
  if (form == 2) loop.body = {assign(target, item)};
  if (form == 3) loop.body = block(2, depth + 1);
  is_walking_ = false;
  return loop;
}

Expression CodeWriter::payload_for(int event) {
  const Event::Payload payload = program_.payload_of(event);
  if (payload == Event::None) return {};
  if (payload == Event::Reference) return reference();
  return payload == Event::Bag ? whole_bag() : integer();
}

// Never null.
Expression CodeWriter::reference() {
  if (has_asker() && random_.percent(50)) return {Expression::Variable, asker()};
  return {Expression::Variable, kSelf};
}

Expression CodeWriter::whole_bag() {
  if (payload_ == Event::Bag && random_.percent(70)) return {Expression::Variable, kPayload};
  if (random_.percent(12)) return {Expression::Empty};
  return {random_.percent(20) ? Expression::Cast : Expression::Variable,
          kBags + random_.weighted({3, 1})};
}

Expression CodeWriter::integer() {
  if (is_walking_ && random_.percent(70)) return {Expression::Variable, kItem};
  if (has_integer_payload() && random_.percent(50)) return {Expression::Variable, kPayload};
  if ((uses_.variables || uses_.bags) && random_.percent(40)) {
    return {Expression::Variable, kData + random_.below(2)};
  }
  if (!is_monitor_ && random_.percent(20)) return {Expression::Choose, 0, 2};
  return {Expression::Constant, 0, random_.weighted({3, 3, 1})};
}

Condition CodeWriter::comparison() {
  if (uses_.bags && random_.percent(25)) {
    if (random_.percent(25)) return {Condition::Same, kBags, kBags + 1};
    return {Condition::Contains, kBags + random_.weighted({3, 1}), random_.below(3)};
  }
  if (has_asker() && random_.percent(20)) return {Condition::Same, asker(), kPeer};
  int variable = kData + random_.below(2);
  if (has_integer_payload() && random_.percent(55)) variable = kPayload;
  if (is_walking_ && random_.percent(55)) variable = kItem;
  return {random_.percent(35) ? Condition::Equal : Condition::NotEqual, variable,
          random_.weighted({2, 3, 2})};
}

Condition CodeWriter::condition() {
  if (is_monitor_ || (has_data() && random_.percent(60))) return comparison();
  return {Condition::Coin};
}

}  // namespace plateau::reference
