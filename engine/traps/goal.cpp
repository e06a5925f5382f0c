#include "engine/traps/goal.h"

#include <algorithm>

#include "engine/concurrent/parallel.h"

namespace plateau::engine {

GoalTest::GoalTest(const System& system, const StateCodec& codec, const Goal& goal)
    : system_(system), codec_(codec), goal_(goal) {
  for (const Automaton* machine : system.automata.order())
    may_assume_ |= machine->info().may_assume;
  if (!goal.monitor) return;
  const Automaton& monitor = system.automata[*goal.monitor];
  heats_.resize(monitor.local_count());
  parallel_for_ids(kNotCreated + 1, monitor.local_count(), [&](LocalIndex local) {
    heats_[local] = system.automata.model().heat(monitor.id_of(local));
  });
}

bool GoalTest::holds_within(Key source, std::span<const Label> steps) const {
  if (!goal_.monitor || goal_.heat == Heat::Hot) return false;
  Automaton& monitor = system_.automata[*goal_.monitor];
  LocalIndex local = kNotCreated;
  for (const Label& step : steps) {
    if (step.move == nullptr || step.move->audience == kNoAudience) continue;
    const std::vector<Slot>& audience = step.machine->audience(*step.move);
    if (std::find(audience.begin(), audience.end(), monitor.slot()) == audience.end()) continue;
    if (local == kNotCreated) local = codec_.local_in(source, monitor.slot());
    const MessageId message = step.move->message;
    const std::uint64_t key = MemoTable::pair(local, message);
    std::uint32_t least = least_heats_.find(key);
    if (least == MemoTable::kMissing) {
      least =
          least_heats_.store(key, static_cast<std::uint32_t>(system_.automata.model().least_heat(
                                      monitor.id_of(local), message)));
    }
    if (static_cast<Heat>(least) <= goal_.heat) return true;
    local = monitor.receive(local, message);
  }
  return false;
}

bool GoalTest::holds_at(Key state, bool is_blocked, bool has_successors) const {
  if (goal_.blocked && is_blocked) return true;
  const bool has_ended = !has_successors && !is_blocked;
  if (!goal_.cut_off || (!may_assume_ && !has_ended)) return false;
  std::vector<Cell> cells(system_.automata.order().size());
  codec_.decode(state, cells);
  for (Automaton* machine : system_.automata.order()) {
    const LocalIndex local = cells[machine->slot()].local;
    if ((machine->traits(local) & kRunning) == 0) continue;
    const std::span<const Move> moves = machine->moves(local);
    if (has_ended || moves.empty()) return true;
    if (goal_.refusal && std::any_of(moves.begin(), moves.end(), [&](const Move& move) {
          return is_refused(*machine, move, cells);
        }))
      return true;
  }
  return false;
}

bool GoalTest::is_refused(const Automaton& machine, const Move& move,
                          std::span<const Cell> cells) const {
  const std::vector<Slot>& audience = machine.audience(move);
  return std::any_of(audience.begin(), audience.end(), [&](Slot monitor) {
    return system_.automata[monitor].receive(cells[monitor].local, move.message) == kRefused;
  });
}

}  // namespace plateau::engine
