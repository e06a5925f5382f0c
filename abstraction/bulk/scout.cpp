#include "abstraction/bulk/scout.h"

#include <algorithm>

#include "abstraction/bulk/costs.h"

namespace plateau::abstraction::bulk {

void Scout::explore(std::uint64_t allowance) {
  constexpr int kLongestRun = 5'000;
  Meter meter(work_, automata_);
  for (const std::uint64_t limit = work_ + allowance; work_ < limit;) {
    std::vector<Walker> state;
    for (const engine::Start& start : automata_.starts()) {
      state.push_back({automata_[automata_.slot_of(start.machine)].index_of(start.local), {}});
    }
    bool has_moved = true;
    for (int left = kLongestRun; has_moved && left > 0 && work_ < limit; --left) {
      const auto count = static_cast<engine::Slot>(state.size());
      const engine::Slot first = random_.below(count);
      has_moved = false;
      for (engine::Slot tried = 0; !has_moved && tried < count; ++tried) {
        has_moved = step(state, (first + tried) % count);
      }
      work_ += kWorkPerMove;
      meter.tick();
    }
  }
}

// False if the machine cannot move.
bool Scout::step(std::vector<Walker>& state, engine::Slot slot) {
  ++work_;
  engine::Automaton& machine = automata_[slot];
  Walker& walker = state[slot];
  const unsigned traits = machine.traits(walker.local);
  if ((traits & engine::kWaiting) != 0) {
    for (auto message = walker.queue.begin(); message != walker.queue.end(); ++message) {
      ++work_;
      const engine::LocalIndex next = machine.receive(walker.local, *message);
      if (next == engine::kRefused) continue;
      walker.local = next;
      walker.queue.erase(message);
      return true;
    }
  }
  if ((traits & (engine::kRunning | engine::kWakesByItself)) == 0) return false;
  const std::span<const engine::Move> moves = machine.moves(walker.local);
  if (!moves.empty()) take(state, slot, moves[random_.below(moves.size())]);
  return !moves.empty();
}

void Scout::take(std::vector<Walker>& state, engine::Slot slot, const engine::Move& move) {
  state[slot].local = move.next;
  if (move.kind != engine::StepKind::Send && move.kind != engine::StepKind::Create) return;
  if (move.target >= state.size()) state.resize(move.target + 1U);
  if (move.kind == engine::StepKind::Send) return state[move.target].queue.push_back(move.message);
  state[move.target].local = move.started;
  if (machines_.size() < kMostMachines &&
      std::find(machines_.begin(), machines_.end(), move.target) == machines_.end()) {
    machines_.push_back(move.target);
  }
}

}  // namespace plateau::abstraction::bulk
