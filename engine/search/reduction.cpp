#include "engine/search/reduction.h"

#include <algorithm>

namespace plateau::engine {
namespace {

bool only_creates(std::span<const Move> moves) {
  return std::all_of(moves.begin(), moves.end(),
                     [](const Move& move) { return move.kind == StepKind::Create; });
}

}  // namespace

Reduction::Reduction(Automata& automata, Queues& queues)
    : automata_(automata),
      queues_(queues),
      mailboxes_(kMaxMachines),
      targets_learnt_(kMaxMachines) {}

Reduction::Independence Reduction::examine(Automaton& machine, LocalIndex local) {
  constexpr int kLookahead = 64;
  int allowance = kLookahead;
  const Independence result = must_pause(machine, local, allowance)
                                  ? independence_of_moves(machine, local)
                                  : Independence::Never;
  machine.note(local).store(static_cast<std::uint8_t>(result), std::memory_order_relaxed);
  return result;
}

Reduction::Independence Reduction::independence_of_moves(Automaton& machine, LocalIndex local) {
  const std::span<const Move> moves = machine.moves(local);
  if (moves.empty()) return Independence::Never;
  Independence result = Independence::Always;
  for (const Move& move : moves) {
    const bool begins_block = (machine.traits(move.next) & kMidBlock) != 0;
    if (move.audience != kNoAudience || begins_block) return Independence::Never;
    if (move.kind == StepKind::Halt &&
        (machine.info().gets_asserted_events || is_inspected(machine, queues_[machine.slot()]))) {
      return Independence::Never;
    }
    if (move.kind == StepKind::Send) {
      if (!send_may_go_alone(machine, move)) return Independence::Never;
      result = Independence::IfSoleSender;
    }
  }
  return result;
}

// Only sends down the order of machines go alone, so no cycle of messages can starve the others.
bool Reduction::send_may_go_alone(const Automaton& sender, const Move& send) {
  const Automaton& target = automata_[send.target];
  return Automata::precedes(sender, target) && !target.info().has_null_steps &&
         !target.info().queue_limit && !queues_[send.target].watched();
}

// Whether the machine soon needs a dequeue, or a step that does not go alone, on every path.
// A creation ends a path too, because there are only finitely many.
bool Reduction::must_pause(Automaton& machine, LocalIndex local, int& allowance) {
  if ((machine.traits(local) & kRunning) == 0) return true;
  if (--allowance < 0) return false;
  const std::span<const Move> moves = machine.moves(local);
  if (only_creates(moves) || independence_of_moves(machine, local) == Independence::Never) {
    return true;
  }
  LocalIndex checked = kNotCreated;
  for (const Move& move : moves) {
    if (move.next != checked && !must_pause(machine, move.next, allowance)) {
      return false;
    }
    checked = move.next;
  }
  return true;
}

bool Reduction::learn_senders(std::uint64_t stored_states) {
  // Past this size, a target that has surprised once is not trusted again.
  constexpr std::uint64_t kCheapToRepeat = 10'000;
  bool surprised = false;
  for (const Automaton* sender : automata_.order()) {
    const std::vector<Slot>& targets = automata_.targets_of(sender->slot());
    for (std::uint32_t& learnt = targets_learnt_[sender->slot()]; learnt < targets.size();
         ++learnt) {
      Mailbox& mailbox = mailboxes_[targets[learnt]];
      mailbox.senders.push_back(sender->slot());
      if (mailbox.relied_on_by != kNobody && mailbox.relied_on_by != sender->slot()) {
        mailbox.relied_on_by = kNobody;
        surprised = true;
        mailbox.shared = stored_states > kCheapToRepeat;
      }
    }
  }
  return surprised;
}

bool Reduction::would_surprise(MachineId sender, MachineId target) const {
  for (const Automaton* machine : automata_.order()) {
    if (machine->id() != target) continue;
    const Mailbox& mailbox = mailboxes_[machine->slot()];
    return mailbox.relied_on_by != kNobody &&
           std::none_of(mailbox.senders.begin(), mailbox.senders.end(),
                        [&](Slot known) { return automata_[known].id() == sender; });
  }
  return false;
}

}  // namespace plateau::engine
