#include "tests/differential/reference/code_writer.h"

#include <utility>

namespace plateau::reference {

CodeWriter::CodeWriter(Program& program, const Plan& plan, int type, int first_target, int states,
                       Random& random)
    : program_(program),
      plan_(plan),
      uses_(plan.uses),
      random_(random),
      type_(type),
      first_target_(first_target),
      states_(states),
      is_monitor_(std::cmp_greater_equal(type, plan.roles.size())) {
  if (!is_monitor_) targets_ = plan.roles[type].targets;
  for (const int target : targets_) {
    if (target != type && !plan.roles[target].is_late) sure_targets_.push_back(target);
  }
}

Block CodeWriter::creations() {
  Block code;
  for (int type = 1; std::cmp_less(type, plan_.roles.size()); ++type) {
    if (plan_.roles[type].has_twin) {
      code.push_back(create(type));
      code.back().variable = kPeer;
    }
    if (!plan_.roles[type].is_late) code.push_back(create(type));
  }
  return code;
}

// A flood in bursts leaves gaps between the queue lengths that matter, and so false plateaus.
Block CodeWriter::flood_then_gate(int target) {
  const Role& role = plan_.roles[target];
  std::vector<int> deferred = role.inbox;
  std::erase(deferred, *role.gate);
  const auto add_burst = [&](Block& code, int length) {
    while (length-- > 0) code.push_back(send(kReferences + target, random_.one_of(deferred)));
  };
  Block code;
  add_burst(code, random_.weighted({5, 2, 2, 1, 1}));
  Statement loop = make(Statement::While);
  loop.condition = {Condition::Coin};
  add_burst(loop.body, random_.between(1, 3));
  if (random_.percent(75)) code.push_back(std::move(loop));
  add_burst(code, random_.weighted({3, 2, 1}));
  code.push_back(send(kReferences + target, *role.gate));
  return code;
}

Block CodeWriter::entry() {
  payload_ = Event::None;
  may_jump_ = false;
  if (is_monitor_) return {};
  const bool is_source = plan_.roles[type_].is_source;
  if (!random_.percent(is_source ? 90 : 25)) return {};
  Block code = block(is_source ? 3 : 2, 0);
  if (!sure_targets_.empty() && random_.percent(is_source ? 55 : 10)) {
    add_send(code, random_.one_of(sure_targets_));
    const Statement leave = jump();
    code.push_back(random_.percent(40) ? guarded(condition(), leave) : leave);
  }
  return code;
}

Block CodeWriter::reaction(int event) {
  payload_ = program_.payload_of(event);
  may_jump_ = true;
  Block code = random_.percent(75) ? block(2, 0) : Block{};
  if (random_.percent(55)) code.push_back(jump());
  return code;
}

Statement CodeWriter::jump() {
  Statement statement = make(Statement::Goto);
  statement.index = random_.between(first_target_, states_ - 1);
  return statement;
}

Block CodeWriter::block(int most, int depth) {
  Block code;
  for (int left = random_.between(1, most); left > 0; --left) add_statement(code, depth);
  return code;
}

void CodeWriter::add_statement(Block& block, int depth) {
  const auto weight = [](bool possible, int value) { return possible ? value : 0; };
  const bool is_machine = !is_monitor_;
  const bool has_data = uses_.variables || payload_ == Event::Integer;
  // A monitor's assumption and an error in the same step would need a rule for which comes first.
  const bool may_assume =
      is_machine || (plan_.monitors == 1 && !uses_.event_limits && !uses_.queue_limits);
  switch (random_.weighted({
      weight(!targets_.empty(), 40),
      weight(is_machine && uses_.references, 15),
      weight(!sure_targets_.empty() && !may_jump_, 12),
      weight(depth < 2 && (is_machine || has_data), 12),
      weight(is_machine && uses_.receive && depth < 2, 14),
      weight(has_data, 20),
      weight(uses_.counting && may_jump_, 22),
      weight(is_machine && uses_.announce && plan_.monitors > 0, 14),
      weight(is_machine && uses_.halt, 5),
      weight(uses_.assume && may_assume, 8),
      has_data ? 14 : 5,
  })) {
    case 0:
      return add_send(block, random_.one_of(targets_));
    case 1: {
      const int event = random_.below(plan_.events);
      return block.push_back(payload_ == Event::Reference && random_.percent(70)
                                 ? send(kPayload, event)
                                 : guarded({Condition::NotEqual, kPeer}, send(kPeer, event)));
    }
    case 2:
      return block.push_back(flood());
    case 3:
      return block.push_back(branch(depth));
    case 4:
      return block.push_back(receive(depth));
    case 5:
      return block.push_back(assignment());
    case 6:
      return add_count(block);
    case 7:
      return block.push_back(announce());
    case 8:
      return block.push_back(guarded(condition(), make(Statement::Halt)));
    case 9:
      return block.push_back(check(Statement::Assume));
    default:
      return block.push_back(check(Statement::Assert));
  }
}

void CodeWriter::add_send(Block& block, int target) {
  const Role& role = plan_.roles[target];
  const int variable = kReferences + target;
  const int event = uses_.halt && random_.percent(12) ? kHaltEvent : random_.one_of(role.inbox);
  if (target == type_) {
    Statement remember = make(Statement::Assign);
    remember.variable = variable;
    remember.value = {Expression::This};
    block.push_back(std::move(remember));
  } else if (role.is_late && role.creator == type_) {
    block.push_back(guarded({Condition::Equal, variable}, create(target)));
  } else if (role.is_late) {
    return;
  }
  block.push_back(send(variable, event));
}

void CodeWriter::add_count(Block& block) {
  const int modulus = random_.between(3, 8);
  Statement step = make(Statement::Assign);
  step.variable = kCounter;
  if (random_.percent(80)) step.value = {Expression::Successor, kCounter, modulus};
  block.push_back(std::move(step));
  Statement test = make(Statement::Assert);
  test.condition = {Condition::NotEqual, kCounter, random_.between(2, modulus - 1)};
  block.push_back(std::move(test));
}

Statement CodeWriter::send(int variable, int event) {
  Statement statement = make(Statement::Send);
  statement.variable = variable;
  statement.event = event;
  statement.value = payload_for(event);
  return statement;
}

Statement CodeWriter::announce() {
  Statement statement = send(0, random_.below(plan_.events));
  statement.kind = Statement::Announce;
  return statement;
}

Statement CodeWriter::flood() {
  Statement loop = make(Statement::While);
  loop.condition = {Condition::Coin};
  for (int left = 1 + random_.weighted({6, 3, 1}); left > 0; --left) {
    add_send(loop.body, random_.one_of(sure_targets_));
  }
  return loop;
}

Statement CodeWriter::branch(int depth) {
  Statement statement = make(Statement::If);
  statement.condition = condition();
  statement.body = block(2, depth + 1);
  if (may_jump_ && random_.percent(35)) statement.body.push_back(jump());
  if (random_.percent(45)) statement.otherwise = block(1, depth + 1);
  return statement;
}

Statement CodeWriter::receive(int depth) {
  std::vector<int> events = plan_.roles[type_].inbox;
  const int surely = random_.one_of(events);
  std::erase_if(events, [&](int event) { return event != surely && random_.percent(65); });
  if (uses_.null_events && random_.percent(35)) events.push_back(kNullEvent);
  Statement statement = make(Statement::Receive);
  for (const int event : events) {
    const bool is_reference = program_.payload_of(event) == Event::Reference;
    statement.cases.push_back({.id = program_.parts++,
                               .event = event,
                               .variable = is_reference ? kPeer : kData + random_.below(2),
                               .body = random_.percent(55) ? block(1, depth + 1) : Block{}});
  }
  return statement;
}

Statement CodeWriter::assignment() {
  Statement statement = make(Statement::Assign);
  statement.variable = kData + random_.below(2);
  const int source = kData + random_.below(2);
  const int form = random_.weighted({12, 6, 1});
  if (form == 0) statement.value = integer();
  if (form == 1) statement.value = {Expression::Successor, source, random_.between(2, 3)};
  if (form == 2) statement.value = {Expression::Quotient, source, 2};
  return statement;
}

Statement CodeWriter::check(Statement::Kind kind) {
  Statement statement = make(kind);
  if (uses_.variables || payload_ == Event::Integer) {
    statement.condition = comparison();
  } else if (kind == Statement::Assume && !is_monitor_ && random_.percent(60)) {
    return guarded({Condition::Coin}, std::move(statement));
  }
  return statement;
}

Statement CodeWriter::create(int type) {
  Statement statement = make(Statement::Create);
  statement.variable = kReferences + type;
  statement.index = type;
  return statement;
}

Statement CodeWriter::guarded(Condition condition, Statement statement) {
  Statement guard = make(Statement::If);
  guard.condition = condition;
  guard.body.push_back(std::move(statement));
  return guard;
}

Expression CodeWriter::payload_for(int event) {
  if (program_.payload_of(event) == Event::None) return {};
  if (program_.payload_of(event) == Event::Integer) return integer();
  if (payload_ == Event::Reference && random_.percent(50)) return {Expression::Variable, kPayload};
  return {Expression::This};
}

Expression CodeWriter::integer() {
  if (payload_ == Event::Integer && random_.percent(50)) return {Expression::Variable, kPayload};
  if (uses_.variables && random_.percent(40)) {
    return {Expression::Variable, kData + random_.below(2)};
  }
  if (!is_monitor_ && random_.percent(20)) return {Expression::Choose, 0, 2};
  return {Expression::Constant, 0, random_.weighted({3, 3, 1})};
}

Condition CodeWriter::comparison() {
  const bool of_payload = payload_ == Event::Integer && random_.percent(55);
  return {random_.percent(35) ? Condition::Equal : Condition::NotEqual,
          of_payload ? kPayload : kData + random_.below(2), random_.weighted({2, 3, 2})};
}

Condition CodeWriter::condition() {
  const bool has_data = uses_.variables || payload_ == Event::Integer;
  if (is_monitor_ || (has_data && random_.percent(60))) return comparison();
  return {Condition::Coin};
}

}  // namespace plateau::reference
