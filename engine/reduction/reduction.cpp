#include "engine/reduction/reduction.h"

#include <algorithm>

namespace plateau::engine {
namespace {

bool only_creates(std::span<const Move> moves) {
  return std::all_of(moves.begin(), moves.end(),
                     [](const Move& move) { return move.kind == StepKind::Create; });
}

}  // namespace

Reduction::Reduction(Automata& automata, Queues& queues, Reductions wanted)
    : automata_(automata),
      queues_(queues),
      wanted_(wanted),
      mailboxes_(kMaxMachines),
      targets_learnt_(kMaxMachines) {}

std::vector<std::string> Reduction::techniques_used() const {
  constexpr std::array kNames{"lone-steps", "strides", "persistent-sets", "ignored-messages"};
  std::vector<std::string> names;
  for (std::size_t i = 0; i < used_.size(); ++i) {
    if (used_[i]) names.emplace_back(kNames[i]);
  }
  return names;
}

Reduction::Independence Reduction::examine(Automaton& machine, LocalIndex local) {
  const auto goes_ahead = [&](bool only_down) {
    int allowance = 64;
    return may_go_ahead(machine, local, only_down) &&
           must_pause(machine, local, only_down, allowance);
  };
  Independence result = goes_ahead(false)  ? Independence::IfHarmless
                        : goes_ahead(true) ? Independence::IfSentDown
                                           : Independence::Never;
  const std::span<const Move> moves = machine.moves(local);
  if (result != Independence::Never &&
      std::none_of(moves.begin(), moves.end(),
                   [](const Move& move) { return move.kind == StepKind::Send; })) {
    result = Independence::Always;
  }
  machine.note(local).store(static_cast<std::uint8_t>(result), std::memory_order_relaxed);
  return result;
}

bool Reduction::may_go_ahead(Automaton& machine, LocalIndex local, bool only_down) {
  const std::span<const Move> moves = machine.moves(local);
  return !moves.empty() && std::all_of(moves.begin(), moves.end(), [&](const Move& move) {
    if (move.audience != kNoAudience || (machine.traits(move.next) & kMidBlock) != 0) return false;
    if (move.kind == StepKind::Halt) {
      return !machine.info().gets_asserted_events &&
             !is_inspected(machine, queues_[machine.slot()]);
    }
    return move.kind != StepKind::Send || !only_down ||
           Automata::precedes(machine, automata_[move.target]);
  });
}

// Whether the machine soon needs a dequeue, or a step that does not go ahead, on every path.
// A creation ends a path too, because only finitely many go ahead.
bool Reduction::must_pause(Automaton& machine, LocalIndex local, bool only_down, int& allowance) {
  if ((machine.traits(local) & kRunning) == 0) return true;
  if (--allowance < 0) return false;
  const std::span<const Move> moves = machine.moves(local);
  if (only_creates(moves) || !may_go_ahead(machine, local, only_down)) return true;
  LocalIndex checked = kNotCreated;
  for (const Move& move : moves) {
    if (move.next != checked && !must_pause(machine, move.next, only_down, allowance)) return false;
    checked = move.next;
  }
  return true;
}

bool Reduction::has_surprise() const {
  for (const Automaton* sender : automata_.order()) {
    const std::span<const Slot> targets = automata_.targets_of(sender->slot());
    for (const Slot target : targets.subspan(targets_learnt_[sender->slot()])) {
      if (mailboxes_[target].is_surprised_by(sender->slot())) return true;
    }
  }
  return false;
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
      if (mailbox.is_surprised_by(sender->slot())) {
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
