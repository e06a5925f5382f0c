#include "engine/search/successors.h"

#include <algorithm>

namespace plateau::engine {

Successors::Successors(const System& system, const StateCodec& codec, std::uint32_t bound,
                       Scope scope)
    : system_(system),
      codec_(codec),
      bound_(bound),
      scope_(scope),
      words_(codec.node_count()),
      by_slot_(system.automata.order().size()),
      running_(by_slot_.size()),
      waiting_(by_slot_.size()) {
  agents_.reserve(by_slot_.size());
  for (Automaton* machine : system.automata.order()) {
    const Slot slot = machine->slot();
    Agent& agent = agents_.emplace_back(
        Agent{codec.place(slot), {}, machine->known_traits(), machine, &system.queues[slot]});
    by_slot_[slot] = &agent;
    if (agent.queues->has_errors()) with_error_queues_.push_back(&agent);
  }
}

Key Successors::after_other_move(const Agent& agent, const Move& move) const {
  const Key next = codec_.finish(
      with_cell(agent, {move.next, move.kind == StepKind::Halt ? kClosedQueue : agent.cell.queue}));
  return move.kind == StepKind::Create ? codec_.with_local(next, move.target, move.started) : next;
}

std::optional<Key> Successors::notify_monitors(const Agent& agent, const Move& move,
                                               Key next) const {
  for (const Slot slot : agent.machine->audience(move)) {
    const Agent& monitor = *by_slot_[slot];
    const LocalIndex after = monitor.machine->receive(monitor.cell.local, move.message);
    if (after == kRefused) return std::nullopt;
    if (after != monitor.cell.local) next = codec_.with_local(next, slot, after);
  }
  return next;
}

bool Successors::keep_one_agent() {
  const auto keep = [&](Roster& roster, Agent* agent) {
    running_.clear();
    waiting_.clear();
    roster.add(agent);
    return true;
  };
  for (Agent* agent : waiting_) {
    const Delivery delivery = first_accepted(*agent);
    if (delivery.next != kRefused &&
        Reduction::dequeue_goes_alone(*agent->machine, *agent->queues, *delivery.taken)) {
      return keep(waiting_, agent);
    }
  }
  Agent* runner = independent_runner();
  return runner != nullptr && keep(running_, runner);
}

Successors::Agent* Successors::independent_runner() {
  for (Agent* agent : running_) {
    if (system_.reduction->independence(*agent->machine, agent->cell.local) ==
        Reduction::Independence::Always) {
      return agent;
    }
  }
  // The last machine goes first: it frees the way for those that send to it.
  for (Agent** agent = running_.end(); agent != running_.begin();) {
    if (sends_go_alone(**--agent)) return *agent;
  }
  return nullptr;
}

bool Successors::sends_go_alone(const Agent& agent) {
  Reduction& reduction = *system_.reduction;
  if (reduction.independence(*agent.machine, agent.cell.local) !=
      Reduction::Independence::IfSoleSender) {
    return false;
  }
  const std::span<const Move> moves = agent.machine->moves(agent.cell.local);
  const auto all_sends = [&](auto&& holds) {
    return std::all_of(moves.begin(), moves.end(), [&](const Move& move) {
      return move.kind != StepKind::Send || holds(move);
    });
  };
  const auto is_sole = [&](const Move& send) {
    return reduction.has_no_senders_but(send.target, [&](Slot slot) {
      const Agent& other = *by_slot_[slot];
      return &other == &agent || (other.traits[other.cell.local] & kMaySend) == 0;
    });
  };
  const auto is_enabled = [&](const Move& send) {
    const Agent& target = *by_slot_[send.target];
    return has_room(send, target, (*target.queues)[target.cell.queue].length);
  };
  if (!all_sends(is_sole) || !all_sends(is_enabled)) return false;
  for (const Move& move : moves) {
    if (move.kind == StepKind::Send) reduction.rely_on(agent.machine->slot(), move.target);
  }
  return true;
}

}  // namespace plateau::engine
