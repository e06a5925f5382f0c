#include "frontend/interpret/interpreter.h"

#include <algorithm>
#include <bit>

#include "frontend/interpret/calls.h"
#include "frontend/interpret/choice_graph.h"
#include "frontend/interpret/endless_announcing.h"
#include "frontend/interpret/evaluator.h"
#include "frontend/interpret/limits.h"
#include "frontend/interpret/live_slots.h"
#include "frontend/interpret/operation_checks.h"
#include "frontend/interpret/quick_run.h"
#include "frontend/interpret/show.h"
#include "frontend/value/collections.h"

namespace plateau::frontend {
namespace {

// Short loops, which are most, never pay for the search for a cycle.
constexpr std::uint64_t kUnwatchedTurns = 64;
constexpr std::uint64_t kShortRunWork = 200'000;

std::string failure_message(const Instruction& instruction, const Value& message) {
  std::string text = message.kind() == ValueKind::String ? message.text() : "";
  if (static_cast<ErrorKind>(instruction.detail) != ErrorKind::Assertion) return text;
  return text.empty() ? "assertion failed" : "assertion failed: " + text;
}

bool is_between_states(const Code& code, const MachineState& state) {
  const Instruction& outermost = code.instructions[state.frames.front().address];
  return outermost.op == Op::Exit || code.functions[outermost.function].is_transition;
}

}  // namespace

ValuePool* Interpreter::pool() const {
  return quick_ != nullptr ? &quick_->pool() : nullptr;
}

MachineState Interpreter::start(const Identity& self, Value payload) {
  const MachineCode& machine = code_.machines[self.machine];
  MachineState state{
      .self = &self, .states = {machine.start}, .slots = Slots(machine.initial_values)};
  enter(state, machine.start, std::move(payload));
  run(state);
  return state;
}

MachineState Interpreter::start_root(std::uint32_t root) {
  return start(identities_[root], code_.machines[code_.roots[root]].default_payload);
}

std::uint32_t Interpreter::choice_width(MachineState& state) const {
  const Instruction& choice = code_.instructions[state.address()];
  if (choice.inputs.empty()) return 2;
  const std::int64_t count = alternatives(Registers(code_, state)[choice.inputs[0]]);
  return static_cast<std::uint32_t>(std::max<std::int64_t>(count, 1));  // choose(0) is 0.
}

Value Interpreter::choice_value(MachineState& state, std::uint32_t index) const {
  const Instruction& choice = code_.instructions[state.address()];
  if (choice.inputs.empty()) return Value::of_bool(index != 0);
  const Registers registers(code_, state);
  const Value& range = registers[choice.inputs[0]];
  return range.is_compound() ? entry_key(range, index) : Value::of_int(index);
}

void Interpreter::choose(MachineState& state, std::uint32_t index) {
  if (rules_ == nullptr || !rules_->choose(state, index)) {
    Registers(code_, state)
        .write(code_.instructions[state.address()].result, choice_value(state, index));
    ++state.frames.back().address;
  }
  run(state);
}

Operation Interpreter::perform(MachineState& state) {
  const Instruction& instruction = code_.instructions[state.address()];
  Operation operation{.op = instruction.op, .address = state.address()};
  if (instruction.op == Op::Halt) {
    state.condition = Condition::Halted;
    return operation;
  }
  const Registers registers(code_, state);
  if (instruction.op == Op::Create) {
    operation.target = &identities_.child(*state.self, state.created++, state.address());
    operation.payload = registers[instruction.inputs[0]];
    registers.write(
        instruction.result,
        Value::of_machine(*operation.target, code_.machines[instruction.detail].offers));
  } else {
    operation.event = static_cast<EventIndex>(registers[instruction.inputs[0]].integer());
    operation.payload = registers[instruction.inputs[1]];
    if (instruction.op != Op::Announce)
      operation.target = &registers[instruction.inputs[2]].machine();
  }
  if (is_watched()) rules_->hand_over(state, operation);
  if (instruction.op != Op::Announce || code_.facts[operation.address].may_starve_others ||
      code_.is_observed(machine_of(code_, state), operation.event))
    state.is_mid_block = true;
  ++state.frames.back().address;
  run(state);
  if (instruction.op == Op::Announce) check_announcing(state, operation.address);
  return operation;
}

void Interpreter::check_announcing(MachineState& state, Address announcement) {
  const Op next = next_op(code_, state);
  if (is_probe_ || (coverage_ == nullptr && !fails_on_spin_) ||
      (next != Op::Announce && next != Op::Choose))
    return;
  Interpreter probe(code_.essence(), identities_, budget_);
  probe.follow(rules_);
  probe.is_probe_ = true;
  if (announces_forever(probe, state)) {
    if (coverage_ != nullptr) coverage_->note_spin(announcement);
    if (fails_on_spin_) state.fail(spin_failure(announcement));
  }
  work_ += probe.work();
}

void Interpreter::receive(MachineState& state, EventIndex event, Value payload) {
  if (coverage_ != nullptr) coverage_->note_event(state.self->machine);
  least_heat_ = engine::Heat::Hot;
  if (is_watched()) rules_->take_over(state, event, payload);
  react(state, reaction(code_, state, event), event, std::move(payload));
  run(state);
  least_heat_ = std::min(least_heat_, heat_of(code_, state));
}

void Interpreter::run(MachineState& state) {
  run_to_rest(state);
  state.is_mid_block = state.is_mid_block && state.condition == Condition::Alive &&
                       code_.facts[state.address()].may_be_observed;
}

void Interpreter::run_to_rest(MachineState& state) {
  LoopWatch watch{work_ + kMaxWork, work_ + kShortRunWork, quick_ != nullptr};
  try {
    while (state.condition == Condition::Alive) {
      run_frame(state, watch);
      if (transfer(state, watch)) continue;
      if (is_watched()) rules_->rest(state);
      return check_operation(code_, state);
    }
  } catch (Failure& failure) {
    state.fail(std::move(failure));
  }
}

// Runs up to an instruction that may leave its frame or rest.
void Interpreter::run_frame(MachineState& state, LoopWatch& watch) {
  while (quick_ != nullptr) {
    QuickRun{code_, *quick_, coverage_,        is_watched() ? rules_ : nullptr,
             state, work_,   watch.short_work, watch.is_short}
        .run();
    const Address from = state.address();
    const Instruction& stop = code_.instructions[from];
    if (stop.op > Op::JumpUnless) return;
    if (stop.op != Op::Jump || stop.target > from) break;
    state.frames.back().address = stop.target;
    watch_turn(state, watch, from);
    ++work_;
  }
  Evaluator evaluator(code_, state, work_, coverage_);
  evaluator.expect_little_sharing(ignores_sharing_);
  const Registers& registers = evaluator.registers();
  Address& address = state.frames.back().address;
  const bool is_under_rules = is_watched();
  for (;; ++work_) {
    const Instruction& instruction = code_.instructions[address];
    const Op op = instruction.op;
    if (op == Op::Jump) {
      const Address from = std::exchange(address, instruction.target);
      if (address <= from) watch_turn(state, watch, from);
    } else if (branches(op)) {
      const bool jumps = registers[instruction.inputs[0]].truth() == (op == Op::JumpIf);
      pass(mark_of_way(address, jumps));
      address = jumps ? instruction.target : address + 1;
    } else if (op <= Op::Print) {
      evaluator.ignore_sharing(watch.is_short);
      try {
        if (is_under_rules && (computes(op) || updates(op))) {
          rules_->execute(state, evaluator);
        } else if (computes(op)) {
          registers.write(instruction.result, evaluator.compute(instruction));
        } else if (updates(op)) {
          evaluator.update(instruction);
        } else if (op == Op::Print && output_ != nullptr) {
          output_->push_back(evaluator.format(instruction));
        }
      } catch (Failure& failure) {
        failure.address = address;
        throw;
      }
      ++address;
    } else {
      return;
    }
  }
}

// Runs one instruction that calls, returns or moves the state machine. False if the machine rests.
bool Interpreter::transfer(MachineState& state, LoopWatch& watch) {
  const Address address = state.address();
  const Instruction& instruction = code_.instructions[address];
  const auto input = [&](std::size_t i) {
    return i < instruction.inputs.size() ? Value(Registers(code_, state)[instruction.inputs[i]])
                                         : Value();
  };
  const bool is_short = instruction.op == Op::Call && stays_short(state, watch);
  work_ += kTransferWork;
  switch (instruction.op) {
    case Op::Call:
      if (!is_short) check_work(watch, address);
      check_limit(state, state.frames.size(), kMaxCallDepth, "calls are nested");
      push_call(code_, state, instruction);
      return true;
    case Op::Return:
      if (!pop_call(code_, state)) wait(state);
      return true;
    case Op::Fail:
      state.fail({static_cast<ErrorKind>(instruction.detail),
                  failure_message(instruction, input(0)), address});
      return true;
    case Op::Show:
      if (code_.is_observed(machine_of(code_, state), static_cast<EventIndex>(input(0).integer())))
        return false;
      ++state.frames.back().address;
      return true;
    case Op::Stick:
      if (coverage_ != nullptr) coverage_->note_failed_assumption(address);
      state.condition = Condition::Stuck;
      return true;
    case Op::Exit:
      call_exit(state);
      break;
    case Op::Push:
      check_limit(state, state.states.size(), kMaxPushedStates, "states are pushed");
      state.states.push_back(instruction.detail);
      [[fallthrough]];
    case Op::Enter:
      pass(mark_of_way(address, true));
      enter(state, instruction.detail, input(0));
      break;
    case Op::Pop:
      if (state.states.size() == 1) fail_here(state, ErrorKind::Runtime, "pop of the last state");
      state.states.pop_back();
      wait(state);
      break;
    case Op::Unwind:
      if (state.states.size() == 1) {
        ++state.frames.back().address;
        return true;
      }
      state.states.pop_back();
      [[fallthrough]];
    case Op::Raise:
      raise(state, input(0), input(1));
      break;
    default:
      return false;
  }
  if (state.condition == Condition::Alive) watch_turn(state, watch, address);
  return true;
}

// Where a run becomes long, all its values are stamped, so that the work of later copies does not
// depend on which of them came from a cache.
bool Interpreter::stays_short(const MachineState& state, LoopWatch& watch) const {
  if (!watch.is_short || work_ <= watch.short_work) return watch.is_short;
  for_each_live_slot(code_, state, [&](std::size_t slot) {
    if (state.slots[slot].is_compound()) pool()->intern(state.slots[slot]);
  });
  watch.is_short = false;
  return false;
}

void Interpreter::watch_turn(const MachineState& state, LoopWatch& watch, Address cause) const {
  if (stays_short(state, watch)) return;
  if (++watch.turns < kUnwatchedTurns) return;
  if (watch.earlier && same_situation(code_.essence(), *watch.earlier, state)) {
    throw Failure{ErrorKind::Spin, "this loop never ends, and neither sends nor waits", cause};
  }
  if (std::has_single_bit(watch.turns)) watch.earlier = std::make_unique<MachineState>(state);
  check_work(watch, cause);
}

void Interpreter::check_work(const LoopWatch& watch, Address cause) const {
  if (budget_ != nullptr) budget_->check();
  if (work_ <= watch.work_limit) return;
  throw Failure{
      ErrorKind::Limit,
      "local code has run " + std::to_string(kMaxWork) + " instructions without sending or waiting",
      cause};
}

void Interpreter::push_frame(MachineState& state, std::uint32_t function) const {
  const FunctionCode& callee = code_.functions[function];
  state.frames.push_back({callee.entry, static_cast<std::uint32_t>(state.slots.size())});
  state.slots.add(callee.local_count);
}

void Interpreter::start_driver(MachineState& state, std::uint32_t driver, Value first,
                               Value second) const {
  const std::size_t base = machine_of(code_, state).variables.size();
  pass(mark_of_driver(code_, driver));
  state.frames.clear();
  state.slots.keep(base);
  push_frame(state, driver);
  state.slots[base] = std::move(first);
  state.slots[base + 1] = std::move(second);
}

// The running function goes on to a transition, so its callers are abandoned already.
void Interpreter::call_exit(MachineState& state) const {
  const std::optional<std::uint32_t> exit =
      machine_of(code_, state).states[state.states.back()].exit;
  if (!exit) {
    ++state.frames.back().address;
    return;
  }
  const std::uint32_t base = state.frames.front().base;
  state.slots.erase(base, state.frames.back().base);
  state.frames = {{state.address(), base}};
  push_frame(state, *exit);
}

void Interpreter::enter(MachineState& state, StateIndex index, Value payload) const {
  const StateCode& entered = machine_of(code_, state).states[index];

  state.states.back() = index;
  least_heat_ = std::min(least_heat_, heat_of(code_, state));
  start_driver(state, entered.entry, std::move(payload));
}

void Interpreter::wait(MachineState& state) const {
  start_driver(state, machine_of(code_, state).states[state.states.back()].wait);
}

void Interpreter::raise(MachineState& state, const Value& event, Value payload) const {
  if (event.is_null()) fail_here(state, ErrorKind::Runtime, "the event is null");
  if (code_.dialect == Dialect::Current && is_between_states(code_, state)) {
    fail_here(state, ErrorKind::Runtime, "halt arrives in a receive within `exit` or `with` code");
  }
  const auto index = static_cast<EventIndex>(event.integer());
  Reaction found = reaction_of_states(code_, state, index);
  // Today's P drops a raised event that is deferred. P 1 takes it for unhandled.
  if (found.kind == Reaction::Kind::Defer && code_.dialect == Dialect::P1) {
    found = reaction_to_unhandled(code_, state, index);
  }
  react(state, found, index, std::move(payload));
}

void Interpreter::react(MachineState& state, const Reaction& reaction, EventIndex event,
                        Value payload) const {
  switch (reaction.kind) {
    case Reaction::Kind::Defer:
    case Reaction::Kind::Ignore:
      return wait(state);
    case Reaction::Kind::Resume:
      Registers(code_, state).write(code_.instructions[state.address()].result, std::move(payload));
      state.frames.back().address = reaction.target;
      return;
    case Reaction::Kind::Run:
      return start_driver(state, reaction.target, std::move(payload));
    case Reaction::Kind::Unwind:
      return start_driver(state, reaction.target, Value::scalar(ValueKind::Event, event),
                          std::move(payload));
    case Reaction::Kind::Unhandled:
      return state.fail(
          {ErrorKind::UnhandledEvent,
           "unhandled event " + code_.events[event].name + " in state " + show_states(code_, state),
           state.address()});
  }
}

}  // namespace plateau::frontend
