#include "engine/search/search.h"

#include <array>
#include <utility>

namespace plateau::engine {

// Turns some states into a batch of successors. It counts them only if all fit, since otherwise it
// gets the same states again.
class Search::Expander {
 public:
  Expander(const Search& search, Tally& tally)
      : codec_(search.store_.codec()),
        successors_(search.system_, codec_, search.bound_, search.scope_),
        tally_(tally),
        keeps_blocked_(search.bound_ < search.last_bound_),
        drafts_first_(codec_.wants_prefetch()) {}

  std::size_t operator()(std::span<const Key> states, std::vector<Key>& batch) {
    std::size_t done = 0;
    if (drafts_first_) {
      std::vector<Draft>& drafts = tally_.drafts;
      drafts.clear();
      done = expand(states, [&](const Draft& next) { drafts.push_back(next); });
      codec_.prefetch(drafts);
      for (const Draft& next : drafts) batch.push_back(codec_.finish(next));
    } else {
      done = expand(states, [&](const Draft& next) { batch.push_back(codec_.finish(next)); });
    }
    Key marks = kKeyMark;
    for (const Key key : batch) marks &= key;
    if (marks == kMisfit) return 0;

    tally_.transitions += batch.size();
    tally_.blocked |= blocked_count_ != 0;
    if (keeps_blocked_) tally_.blocked_states.append(std::span(blocked_).first(blocked_count_));
    return done;
  }

 private:
  template <class Add>
  std::size_t expand(std::span<const Key> states, Add add) {
    std::size_t done = 0;
    std::size_t blocked = 0;
    for (std::size_t made = 0; done < states.size() && made < StateStore::kBatch; ++done) {
      const Findings findings =
          successors_.draft(states[done], [&](const Draft& next, const Label&) {
            add(next);
            ++made;
          });
      blocked_[blocked] = states[done];
      blocked += findings.blocked;
      if (findings.error) tally_.error = true;
      if (findings.over_limit) tally_.over_limit_states.push(states[done]);
    }
    blocked_count_ = blocked;
    return done;
  }

  const StateCodec& codec_;
  Successors successors_;
  Tally& tally_;
  bool keeps_blocked_;
  bool drafts_first_;
  std::size_t blocked_count_ = 0;
  std::array<Key, StateStore::kBatch> blocked_;
};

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
  store_.add(system.automata.start());
  store_.take_fresh(frontier_);
}

void Search::advance() {
  // A wide level goes in parts, so that the next one can reuse its memory.
  constexpr std::size_t kBlocksPerWorker = 24;
  while (!frontier_.empty()) {
    expanding_ = frontier_.split_off(kBlocksPerWorker * worker_count());
    store_.absorb(make_shards(expanding_.spans()),
                  [&](std::size_t worker) { return Expander(*this, tallies_[worker]); });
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
