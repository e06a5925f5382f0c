#include "frontend/interpret/handlers.h"

#include <algorithm>

namespace plateau::frontend {

Reaction reaction_to_unhandled(const Code& code, const MachineState& state, EventIndex event) {
  const MachineCode& machine = machine_of(code, state);
  const bool handled_below =
      std::any_of(state.states.begin(), state.states.end(), [&](StateIndex index) {
        const HandlerCode* handler = machine.states[index].handler(event);
        return handler != nullptr && handler->kind != HandlerKind::Defer;
      });
  const bool halts = event == kHaltEvent && !machine.is_monitor;
  const StateCode& current = machine.states[state.states.back()];
  return {handled_below || halts ? Reaction::Kind::Unwind : Reaction::Kind::Unhandled,
          current.unhandled, current.position};
}

// The nearest state that names the event decides. Actions and deferrals are inherited by the states
// pushed above it; its transitions are taken only once those have been left.
Reaction reaction_of_states(const Code& code, const MachineState& state, EventIndex event) {
  const MachineCode& machine = machine_of(code, state);
  for (auto index = state.states.rbegin(); index != state.states.rend(); ++index) {
    const HandlerCode* handler = machine.states[*index].handler(event);
    if (handler == nullptr) continue;
    if (handler->kind == HandlerKind::Defer) return {Reaction::Kind::Defer};
    if (handler->kind == HandlerKind::Ignore) return {Reaction::Kind::Ignore, 0, handler->position};
    if (handler->kind != HandlerKind::Do && index != state.states.rbegin()) break;
    return {Reaction::Kind::Run, handler->driver, handler->position};
  }
  return reaction_to_unhandled(code, state, event);
}

Reaction reaction(const Code& code, const MachineState& state, EventIndex event) {
  const Instruction& next = code.instructions[state.address()];
  if (next.op == Op::Wait) return reaction_of_states(code, state, event);
  for (const ReceiveTarget& one : code.receives[next.detail]) {
    if (one.event == event) {
      return {Reaction::Kind::Resume, one.target, code.instructions[one.target].position};
    }
  }
  return {Reaction::Kind::Defer};
}

bool accepts(const Code& code, const MachineState& state, EventIndex event) {
  return reaction(code, state, event).kind != Reaction::Kind::Defer;
}

bool has_null_step(const Code& code, const MachineState& state) {
  const MachineCode& machine = machine_of(code, state);
  if (!machine.has_null_steps || machine.is_monitor) return false;
  const Reaction::Kind kind = reaction(code, state, kNullEvent).kind;
  return kind == Reaction::Kind::Run || kind == Reaction::Kind::Resume;
}

}  // namespace plateau::frontend
