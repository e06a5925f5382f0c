#include "engine/search/search.h"

#include <algorithm>
#include <array>
#include <utility>

namespace plateau::engine {

Search::Search(const System& system, std::uint32_t bound, std::uint32_t last_bound, Pace& pace)
    : system_(system),
      bound_(bound),
      last_bound_(last_bound),
      pace_(pace),
      store_([system] { return system.cell_demands(); }, pace) {
  store_.remember_fresh();
  store_.hold(frontier_);
  store_.hold(expanding_);
  for (Tally& tally : tallies_) {
    store_.hold(tally.blocked_states);
    store_.hold(tally.over_limit_states);
  }
  store_.add(system.start());
  store_.take_fresh(frontier_);
}

void Search::advance() {
  // A wide level goes in parts, so that the next one can reuse its memory.
  constexpr std::size_t kBlocksPerWorker = 24;
  while (!frontier_.empty()) {
    expanding_ = frontier_.split_off(kBlocksPerWorker * worker_count());
    store_.absorb(make_shards(expanding_.spans()), [&](std::size_t worker) {
      Tally& tally = tallies_[worker];
      tally.successors.use(system_, store_.codec(),
                           {.bound = bound_, .scope = scope_, .is_lean = true});
      return [this, &tally](std::span<const Key> states, Batch& batch) {
        return expand(states, tally, batch);
      };
    });
    expanding_ = {};
    if (!frontier_.empty()) pace_.beat();
  }
  store_.take_fresh(frontier_);
  scope_ = Scope::AllSteps;
  system_.automata.refresh();
  system_.queues.free_old_tables();
  collect_tallies();
  is_repeating_ = system_.reduction != nullptr && system_.reduction->learn_senders(store_.size());
  if (is_repeating_ && !found_error_) repeat_all_states();
}

// Counts the states only if all their successors fit, since otherwise it gets them again.
std::size_t Search::expand(std::span<const Key> states, Tally& tally, Batch& batch) const {
  Successors& successors = tally.successors;
  const std::uint64_t effort_before = system_.automata.effort();
  states = states.first(std::min(states.size(), tally.rows_at_once));
  const Row done = successors.expand(states, expanding_.notes_of(states, tally.last_block));
  // Costly states go a few at a time, so that others get their turns within a level.
  const bool was_costly = system_.automata.effort() - effort_before > 4 * kLittleWork;
  tally.rows_at_once = was_costly ? (tally.rows_at_once + 7) / 8
                                  : std::min<std::size_t>(2 * tally.rows_at_once, kMaxRows);
  Key marks = kKeyMark;
  for (const Key key : successors.keys()) marks &= key;
  if (marks == kMisfit) return 0;

  // Of two steps to a new state, the later has the higher rank as a rule, and so the better note.
  batch.keys.assign(successors.keys().rbegin(), successors.keys().rend());
  batch.notes.assign(successors.notes().rbegin(), successors.notes().rend());
  tally.transitions += successors.step_count();
  tally.unstored_steps += successors.unstored_steps();
  tally.steps_left_out += successors.steps_left_out();
  tally.error |= !successors.errors().empty();
  for (const Row row : successors.over_limit()) tally.over_limit_states.push(states[row]);
  std::array<Key, kMaxRows> blocked;
  std::size_t blocked_count = 0;
  for (Row row = 0; row < done; ++row) {
    blocked[blocked_count] = states[row];
    blocked_count += successors.is_blocked(row);
  }
  tally.blocked |= blocked_count != 0;
  if (bound_ < last_bound_) tally.blocked_states.append(std::span(blocked).first(blocked_count));
  return done;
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
  frontier_ = store_.keys();
}

void Search::raise_bound() {
  ++bound_;
  for (Tally& tally : tallies_) frontier_.take(tally.blocked_states);
  scope_ = Scope::UnblockedSends;
  was_blocked_ = false;
}

std::uint64_t Search::unstored_steps() const {
  std::uint64_t total = 0;
  for (const Tally& tally : tallies_) total += tally.unstored_steps;
  return total;
}

std::uint64_t Search::steps_left_out() const {
  std::uint64_t total = 0;
  for (const Tally& tally : tallies_) total += tally.steps_left_out;
  return total;
}

std::uint64_t Search::transitions() const {
  std::uint64_t total = 0;
  for (const Tally& tally : tallies_) total += tally.transitions;
  return total;
}

}  // namespace plateau::engine
