#include "engine/search/search.h"

#include <utility>

namespace plateau::engine {

Search::Search(const System& system, std::uint32_t bound, std::uint32_t last_bound, Pace& pace)
    : system_(system),
      bound_(bound),
      last_bound_(last_bound),
      store_([system] { return system.cell_demands(); }, pace) {
  store_.remember_fresh();
  store_.hold(frontier_);
  for (Tally& tally : tallies_) {
    store_.hold(tally.blocked_states);
    store_.hold(tally.over_limit_states);
  }
  store_.add(system.automata.start());
  store_.take_fresh(frontier_);
}

void Search::advance() {
  expand_frontier();
  frontier_ = {};
  store_.take_fresh(frontier_);
  scope_ = Scope::AllSteps;
  system_.automata.refresh();
  system_.queues.free_old_tables();
  collect_tallies();
  is_repeating_ = system_.reduction != nullptr && system_.reduction->learn_senders(store_.size());
  if (is_repeating_ && !found_error_) repeat_all_states();
}

void Search::expand_frontier() {
  const bool keep_blocked = bound_ < last_bound_;
  store_.absorb(make_shards(frontier_.spans()), [&](std::size_t worker) {
    return [&tally = tallies_[worker], keep_blocked,
            successors = Successors(system_, store_.codec(), bound_, scope_)](
               Key state, StateStore::Inlet& inlet) mutable {
      std::uint64_t count = 0;
      bool fits = true;
      const Findings findings = successors.expand(state, [&](Key next, const Label&) {
        if (next == kMisfit) [[unlikely]] {
          fits = false;
          return;
        }
        inlet.add(next);
        ++count;
      });
      if (!fits) return false;
      tally.transitions += count;
      tally.error |= findings.error;
      tally.blocked |= findings.blocked;
      if (keep_blocked && findings.blocked) tally.blocked_states.push(state);
      if (findings.over_limit) tally.over_limit_states.push(state);
      return true;
    };
  });
}

void Search::collect_tallies() {
  for (Tally& tally : tallies_) {
    found_error_ |= tally.error;
    was_blocked_ |= std::exchange(tally.blocked, false);
    note_limits(std::exchange(tally.over_limit_states, {}));
  }
}

// Of several causes the least is kept, so that the result does not depend on who met which.
void Search::note_limits(const KeyList& states) {
  if (states.empty()) return;
  std::vector<Cell> cells(system_.automata.order().size());
  for (const std::span<const Key> block : states.spans()) {
    for (const Key key : block) {
      store_.codec().decode(key, cells);
      for (Slot slot = 0; slot < cells.size(); ++slot) {
        const Automaton& machine = system_.automata[slot];
        if ((machine.traits(cells[slot].local) & kOverLimit) == 0) continue;
        std::string cause =
            machine.info().name + ' ' +
            system_.automata.model().describe_local(machine.id_of(cells[slot].local));
        if (!limit_ || cause < *limit_) limit_ = std::move(cause);
      }
    }
  }
}

void Search::repeat_all_states() {
  for (Tally& tally : tallies_) tally.blocked_states = {};
  was_blocked_ = false;
  frontier_ = {};
  PerWorker<KeyList> copies;
  Shards shards = store_.shards();
  for_each_shard(shards, [&](std::span<const Key> shard, std::size_t worker) {
    for (const Key key : shard) {
      if (key != 0) copies[worker].push(key);
    }
  });
  for (KeyList& copy : copies) frontier_.take(copy);
}

void Search::raise_bound() {
  ++bound_;
  for (Tally& tally : tallies_) frontier_.take(tally.blocked_states);
  scope_ = Scope::UnblockedSends;
  was_blocked_ = false;
}

std::uint64_t Search::transitions() const {
  std::uint64_t total = 0;
  for (const Tally& tally : tallies_) total += tally.transitions;
  return total;
}

}  // namespace plateau::engine
