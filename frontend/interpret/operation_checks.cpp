#include "frontend/interpret/operation_checks.h"

#include "frontend/interpret/evaluator.h"
#include "frontend/interpret/limits.h"
#include "frontend/value/collections.h"

namespace plateau::frontend {
namespace {

void check_choice(const MachineState& state, const Value& range) {
  const std::int64_t count = alternatives(range);
  if (count == 0 && range.is_compound()) {
    fail_here(state, ErrorKind::Runtime, "choose from an empty collection");
  }
  if (count < 0 || count > kMaxChoiceWidth) {
    fail_here(state, ErrorKind::Runtime,
              "choose among " + std::to_string(count) + " values; P allows 0 to " +
                  std::to_string(kMaxChoiceWidth));
  }
}

void check_message(const Code& code, MachineState& state) {
  const Instruction& instruction = code.instructions[state.address()];
  const Registers registers(code, state);
  const auto event = static_cast<EventIndex>(registers[instruction.inputs[0]].integer());
  const std::string& name = code.events[event].name;
  const auto refuse = [&](const std::string& why) { fail_here(state, ErrorKind::Runtime, why); };
  if (event == kNullEvent) refuse("the event is null");
  if (instruction.op == Op::Announce) return;
  const Value& target = registers[instruction.inputs[2]];
  if (target.kind() != ValueKind::Machine) refuse(name + " is sent to null");
  if (event == kHaltEvent && code.dialect == Dialect::P1) return;
  const MachineCode& sender = machine_of(code, state);
  if (!code.permits(sender.sends, event))
    refuse(sender.type + " does not declare that it sends " + name);
  if (!code.permits(target.tag(), event)) {
    refuse(name + " is sent to " + target.machine().name + ", whose interface does not receive it");
  }
}

}  // namespace

void fail_here(const MachineState& state, ErrorKind kind, std::string message) {
  throw Failure{kind, std::move(message), state.address()};
}

void check_limit(const MachineState& state, std::size_t count, std::size_t limit,
                 const char* what) {
  if (count < limit) return;
  fail_here(state, ErrorKind::Limit, "more than " + std::to_string(limit) + ' ' + what);
}

std::int64_t alternatives(const Value& range) {
  return range.is_compound() ? static_cast<std::int64_t>(entry_count(range)) : range.integer();
}

void check_operation(const Code& code, MachineState& state) {
  const Instruction& instruction = code.instructions[state.address()];
  if (instruction.op != Op::Wait && machine_of(code, state).is_monitor) {
    fail_here(state, ErrorKind::Runtime, "a spec cannot choose, send, create, receive or halt");
  }
  if (instruction.op == Op::Choose && !instruction.inputs.empty()) {
    check_choice(state, Registers(code, state)[instruction.inputs[0]]);
  } else if (instruction.op == Op::Create) {
    check_limit(state, state.created, kMaxMachines, "machines are created");
    check_limit(state, state.self->path.size(), kMaxCreationDepth, "generations are created");
  } else if (instruction.op == Op::Send || instruction.op == Op::Show ||
             instruction.op == Op::Announce) {
    check_message(code, state);
  }
}

}  // namespace plateau::frontend
