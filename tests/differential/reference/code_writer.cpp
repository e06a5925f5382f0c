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
  for (const int target : sure_targets_) {
    if (plan.roles[target].serves) servers_.push_back(target);
  }
}

Block CodeWriter::creations() {
  Block code;
  std::vector<int> created;
  const auto add = [&](Statement creation, int variable) {
    creation.variable = variable;
    created.push_back(variable);
    code.push_back(std::move(creation));
    if (uses_.announce && plan_.monitors > 0 && random_.percent(25)) code.push_back(announce());
  };
  for (int type = 1; std::cmp_less(type, plan_.roles.size()); ++type) {
    const Role& role = plan_.roles[type];
    if (role.has_twin) add(create(type, role.twin_through_interface), kPeer);
    if (!role.is_late) add(create(type, role.through_interface), kReferences + type);
  }
  random_.shuffle(created);
  for (const int variable : created) {
    if (uses_.broadcasts && random_.percent(85)) add_to_group(code, variable);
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
  } else if (uses_.announce && plan_.monitors > 0 && random_.percent(12)) {
    code.push_back(announce());
    code.push_back(guarded({Condition::Coin}, jump()));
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

Block CodeWriter::answer(int request) {
  payload_ = program_.payload_of(request);
  may_jump_ = false;
  Block code = random_.percent(40) ? block(1, 1) : Block{};
  code.push_back(send(asker(), plan_.reply));
  if (random_.percent(40)) code.push_back(jump());
  return code;
}

Block CodeWriter::countdown(int tick, int idle_state) {
  payload_ = Event::None;
  Statement fire = make(Statement::If);
  fire.condition = {Condition::Coin};
  add_send(fire.body, random_.one_of(targets_));
  fire.body.push_back(jump_to(idle_state));
  fire.otherwise.push_back(send(kSelf, tick));
  return {std::move(fire)};
}

Statement CodeWriter::jump() {
  return jump_to(random_.between(first_target_, states_ - 1));
}

Statement CodeWriter::jump_to(int state) {
  Statement statement = make(Statement::Goto);
  statement.index = state;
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
  // Of two monitors, one's assumption and the other's error would need a rule for which is first.
  const bool may_assume = is_machine || plan_.monitors == 1;
  switch (random_.weighted({
      weight(!targets_.empty(), 40),
      weight(is_machine && (uses_.references || uses_.tuples), 15),
      weight(!sure_targets_.empty() && !may_jump_, 12),
      weight(depth < 2 && (is_machine || has_data()), 12),
      weight(is_machine && uses_.receive && depth < 2, 14),
      weight(has_data(), uses_.bags ? 8 : 20),
      weight(uses_.counting && may_jump_, 22),
      weight(is_machine && uses_.announce && plan_.monitors > 0, 28),
      weight(is_machine && uses_.halt, 5),
      weight(uses_.assume && may_assume, 8),
      weight(uses_.bags, 55),
      weight(is_machine && uses_.broadcasts && !is_walking_, type_ == 0 ? 35 : 12),
      weight(uses_.broadcasts && has_asker(), 25),
      weight(!servers_.empty(), 40),
      has_data() ? 14 : 5,
  })) {
    case 0:
      return add_send(block, random_.one_of(targets_));
    case 1: {
      const int event = random_.below(plan_.events);
      return block.push_back(has_asker() && random_.percent(70)
                                 ? send(asker(), event)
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
      return add_announcement(block);
    case 8:
      return block.push_back(guarded(condition(), make(Statement::Halt)));
    case 9:
      return block.push_back(check(Statement::Assume));
    case 10:
      return block.push_back(use_bag(depth));
    case 11:
      return block.push_back(broadcast());
    case 12:
      return add_to_group(block, asker());
    case 13:
      return add_call(block);
    default:
      return block.push_back(check(Statement::Assert));
  }
}

void CodeWriter::add_send(Block& block, int target) {
  const Role& role = plan_.roles[target];
  const int variable = target == type_ ? kSelf : kReferences + target;
  const int event = uses_.halt && random_.percent(12) ? kHaltEvent : random_.one_of(role.inbox);
  if (target != type_ && role.is_late) {
    if (role.creator != type_) return;
    block.push_back(guarded({Condition::Equal, variable}, create(target, role.through_interface)));
  }
  block.push_back(send(variable, event));
}

void CodeWriter::add_call(Block& block) {
  Statement request = send(kReferences + random_.one_of(servers_), *plan_.request);
  const bool is_tuple = program_.payload_of(*plan_.request) == Event::Tuple;
  (is_tuple ? request.second : request.value) = {Expression::Variable, kSelf};
  block.push_back(std::move(request));
  block.push_back(make(Statement::Receive));
  block.back().cases.push_back(receive_case(plan_.reply, {}));
}

void CodeWriter::add_announcement(Block& block) {
  block.push_back(announce());
  if (random_.percent(88)) return;
  block.back() = guarded({Condition::Coin}, std::move(block.back()));
  block.back().kind = Statement::While;
}

void CodeWriter::add_to_group(Block& block, int variable) {
  block.push_back(change_bag(Statement::Insert, kGroup, {Expression::Variable, variable}));
}

Statement CodeWriter::broadcast() {
  Statement loop = make(Statement::ForEach);
  loop.variable = kGroup;
  loop.body.push_back(send(kMember, random_.one_of(plan_.roles.back().inbox)));
  return loop;
}

Statement CodeWriter::send(int variable, int event) {
  Statement statement = make(Statement::Send);
  statement.variable = variable;
  statement.event = event;
  statement.value = payload_for(event);
  if (program_.payload_of(event) == Event::Tuple) statement.second = reference();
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
    statement.cases.push_back(
        receive_case(event, random_.percent(55) ? block(1, depth + 1) : Block{}));
  }
  return statement;
}

Handler CodeWriter::receive_case(int event, Block body) {
  const Event::Payload payload = program_.payload_of(event);
  const int first = payload == Event::Bag ? kBags : kData;
  return {.id = program_.parts++,
          .event = event,
          .variable = payload == Event::Reference ? kPeer : first + random_.below(2),
          .body = std::move(body)};
}

Statement CodeWriter::create(int type, bool through_interface) {
  Statement statement = make(Statement::Create);
  statement.variable = kReferences + type;
  statement.index = type;
  statement.through_interface = through_interface;
  return statement;
}

Statement CodeWriter::guarded(Condition condition, Statement statement) {
  Statement guard = make(Statement::If);
  guard.condition = condition;
  guard.body.push_back(std::move(statement));
  return guard;
}

}  // namespace plateau::reference
