// The part of Reduction that judges one local state by what its machine can do next.
#include <algorithm>

#include "engine/reduction/reduction.h"

namespace plateau::engine {
namespace {

bool only_creates(std::span<const Move> moves) {
  return std::all_of(moves.begin(), moves.end(),
                     [](const Move& move) { return move.kind == StepKind::Create; });
}

}  // namespace

std::uint16_t Reduction::examine(Automaton& machine, LocalIndex local) {
  constexpr int kLookAhead = 64;
  const auto goes_ahead = [&](Ahead ahead) {
    int allowance = kLookAhead;
    return may_go_ahead(machine, local, ahead) && must_pause(machine, local, ahead, allowance);
  };
  Independence result = goes_ahead(Ahead::Unobserved) ? Independence::IfHarmless
                        : goes_ahead(Ahead::SentDown) ? Independence::IfSentDown
                                                      : Independence::Never;
  const std::span<const Move> moves = machine.moves(local);
  if (result != Independence::Never &&
      std::none_of(moves.begin(), moves.end(),
                   [](const Move& move) { return move.kind == StepKind::Send; })) {
    result = Independence::Always;
  }
  // The look-aheads above end at a block, so this one must not end at any step that they let pass.
  Watchers seen_by = 0;
  if (result == Independence::Never && wanted_.observed_steps) {
    Watchers found = kAnyBlock;
    int allowance = kLookAhead;
    if (ends_block(machine, local, found, allowance) && goes_ahead(Ahead::All)) {
      result = Independence::IfHarmless;
      seen_by = found;
    }
  }
  const auto note = static_cast<std::uint16_t>(static_cast<unsigned>(result) | seen_by);
  machine.note(local).store(note, std::memory_order_relaxed);
  return note;
}

bool Reduction::may_go_ahead(Automaton& machine, LocalIndex local, Ahead ahead) {
  const auto is_watcher = [&](Slot monitor) {
    return std::ranges::find(watchers_, monitor, &Watcher::slot) != watchers_.end();
  };
  const std::span<const Move> moves = machine.moves(local);
  return !moves.empty() && std::all_of(moves.begin(), moves.end(), [&](const Move& move) {
    if (ahead == Ahead::All
            ? !std::ranges::all_of(machine.audience(move), is_watcher)
            : move.audience != kNoAudience || (machine.traits(move.next) & kMidBlock) != 0)
      return false;
    if (may_hide_trap(machine, move.next)) return false;
    if (move.kind == StepKind::Create) return !may_hide_trap(automata_[move.target], move.started);
    if (move.kind == StepKind::Halt) {
      return !machine.info().gets_asserted_events &&
             !is_inspected(machine, queues_[machine.slot()]);
    }
    return move.kind != StepKind::Send || ahead != Ahead::SentDown ||
           Automata::precedes(machine, automata_[move.target]);
  });
}

// Whether the machine soon needs a dequeue, or a step that does not go ahead, on every path.
// A creation ends a path too, because only finitely many go ahead.
bool Reduction::must_pause(Automaton& machine, LocalIndex local, Ahead ahead, int& allowance) {
  if ((machine.traits(local) & kRunning) == 0) return true;
  if (--allowance < 0) return false;
  const std::span<const Move> moves = machine.moves(local);
  if (only_creates(moves) || !may_go_ahead(machine, local, ahead)) return true;
  LocalIndex checked = kNotCreated;
  for (const Move& move : moves) {
    if (move.next != checked && !must_pause(machine, move.next, ahead, allowance)) return false;
    checked = move.next;
  }
  return true;
}

// Whether every path soon comes to the end of the block, by steps that may go ahead.
bool Reduction::ends_block(Automaton& machine, LocalIndex local, Watchers& seen_by,
                           int& allowance) {
  if (--allowance < 0 || !may_go_ahead(machine, local, Ahead::All)) return false;
  LocalIndex checked = kNotCreated;
  for (const Move& move : machine.moves(local)) {
    for (const Slot monitor : machine.audience(move))
      seen_by |= std::ranges::find(watchers_, monitor, &Watcher::slot)->bit;
    if (move.next != checked && (machine.traits(move.next) & kMidBlock) != 0 &&
        !ends_block(machine, move.next, seen_by, allowance))
      return false;
    checked = move.next;
  }
  return true;
}

}  // namespace plateau::engine
