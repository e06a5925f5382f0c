#include "engine/search/successors.h"

#include <algorithm>

namespace plateau::engine {

Successors::Successors(const System& system, const StateCodec& codec, std::uint32_t bound,
                       Scope scope)
    : system_(system), codec_(codec), bound_(bound), scope_(scope), state_(codec) {
  agents_.reserve(system.automata.order().size());
  for (Automaton* machine : system.automata.order()) {
    agents_.push_back({.machine = machine,
                       .queues = &system.queues[machine->slot()],
                       .slot = machine->slot(),
                       .has_null_steps = machine->info().has_null_steps});
  }
  running_.resize(agents_.size());
  waiting_.resize(agents_.size());
}

const Successors::Agent* Successors::independent_runner() {
  for (const Agent* agent : running()) {
    if (system_.reduction->independence(*agent->machine, *agent->local) ==
        Reduction::Independence::Always) {
      return agent;
    }
  }
  // The last machine goes first: it frees the way for those that send to it.
  for (std::size_t index = running_count_; index-- > 0;) {
    if (sends_go_alone(*running_[index])) return running_[index];
  }
  return nullptr;
}

bool Successors::sends_go_alone(const Agent& agent) {
  Reduction& reduction = *system_.reduction;
  if (reduction.independence(*agent.machine, *agent.local) !=
      Reduction::Independence::IfSoleSender) {
    return false;
  }
  const std::span<const Move> moves = agent.machine->moves(*agent.local);
  const auto all_sends = [&](auto&& holds) {
    return std::all_of(moves.begin(), moves.end(), [&](const Move& move) {
      return move.kind != StepKind::Send || holds(move);
    });
  };
  const auto is_sole = [&](const Move& send) {
    return reduction.is_sole_sender(agent.slot, send.target, state_);
  };
  const auto is_enabled = [&](const Move& send) {
    return has_room(send, system_.queues[send.target], state_[queue_field(send.target)]);
  };
  if (!all_sends(is_sole) || !all_sends(is_enabled)) return false;
  for (const Move& move : moves) {
    if (move.kind == StepKind::Send) reduction.rely_on(move.target);
  }
  return true;
}

bool Successors::notify_monitors(const Move& move, StateCodec::Editor& next) const {
  for (const Slot monitor : move.monitors) {
    const LocalIndex after =
        system_.automata[monitor].receive(state_[local_field(monitor)], move.message);
    if (after == kRefused) return false;
    next.set(local_field(monitor), after);
  }
  return true;
}

}  // namespace plateau::engine
