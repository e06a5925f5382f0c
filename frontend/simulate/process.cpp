#include "frontend/simulate/process.h"

#include <algorithm>

#include "frontend/interpret/handlers.h"
#include "frontend/interpret/show.h"

namespace plateau::frontend {
namespace {

const char* status_word(const Code& code, const MachineState& state) {
  if (state.condition == Condition::Halted) return "halted";
  if (state.condition == Condition::Stuck) return "stuck";
  if (state.condition == Condition::Failed) return "failed";
  if (next_op(code, state) == Op::Receive) return "receiving";
  return next_op(code, state) == Op::Wait ? "waiting" : "running";
}

}  // namespace

std::optional<std::size_t> next_message(const Code& code, const MachineState& state,
                                        const MessageQueue& queue) {
  const auto found = std::find_if(queue.begin(), queue.end(), [&](const QueuedMessage& message) {
    return accepts(code, state, message.event);
  });
  if (found == queue.end()) return std::nullopt;
  return found - queue.begin();
}

std::optional<Overflow> find_overflow(const Code& code, const Identity& owner,
                                      const MessageQueue& queue, EventIndex event) {
  const std::optional<DeclaredLimit>& of_event = code.events[event].limit;
  const std::optional<DeclaredLimit>& of_queue = code.machines[owner.machine].queue_limit;
  const bool too_many =
      of_event && std::count_if(queue.begin(), queue.end(), [&](const auto& other) {
                    return other.event == event;
                  }) >= std::ptrdiff_t{of_event->most};
  const bool too_long = of_queue && queue.size() >= of_queue->most;
  if (!too_many && !too_long) return std::nullopt;
  if ((too_many && !of_event->asserted) || (too_long && !of_queue->asserted)) return Overflow{};
  const std::string most = std::to_string(too_many ? of_event->most : of_queue->most);
  return Overflow{true, "more than " + most + ' ' +
                            (too_many ? code.events[event].name : "events") + " in the queue of " +
                            owner.name + ", against `assert " + most + '`'};
}

MachineSnapshot take_snapshot(const Code& code, const Process& process) {
  const MachineState& state = *process.state;
  const MachineCode& machine = machine_of(code, state);
  MachineSnapshot snapshot{.name = state.self->name,
                           .type = machine.type,
                           .is_monitor = machine.is_monitor,
                           .state = show_states(code, state),
                           .status = status_word(code, state)};
  for (std::size_t slot = 0; slot < machine.variables.size(); ++slot) {
    snapshot.variables.push_back({machine.variables[slot].name, show(code, state.slots[slot])});
  }
  for (const QueuedMessage& message : process.queue) {
    snapshot.queue.push_back(
        {code.events[message.event].name, show_payload(code, message.payload)});
  }
  return snapshot;
}

void describe_effect(const Code& code, const MachineState* before, const MachineState& after,
                     Effect& effect) {
  const MachineCode& machine = machine_of(code, after);
  effect.machine = after.self->name;
  if (before != nullptr) effect.state_before = show_states(code, *before);
  effect.state_after = show_states(code, after);
  const Value* const old_values =
      before != nullptr ? before->slots.data() : machine.initial_values.data();
  for (std::size_t slot = 0; slot < machine.variables.size(); ++slot) {
    if (compare(old_values[slot], after.slots[slot]) == 0) continue;
    effect.changes.push_back({machine.variables[slot].name, show(code, old_values[slot]),
                              show(code, after.slots[slot])});
  }
}

}  // namespace plateau::frontend
