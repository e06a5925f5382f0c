#include "engine/search/shortest_path.h"

#include <algorithm>
#include <array>

#include "engine/reduction/plain_path.h"
#include "engine/search/search.h"

namespace plateau::engine {
namespace {

// A search that keeps every level. Going back through them marks the states on a shortest run to an
// error; going forward again picks one such run.
class LevelledSearch {
 public:
  enum class Outcome : std::uint8_t { Error, NoError, TooLarge, ReductionChanged };

  LevelledSearch(const System& system, std::uint32_t bound, Pace& pace, const StateTest& is_goal)
      : search_(system, bound, bound, pace), pace_(pace), is_goal_(is_goal) {
    search_.hold(history_);
  }

  Outcome run(std::uint64_t max_states) {
    while (!search_.finished()) {
      if (states() > max_states) return Outcome::TooLarge;
      remember_frontier();
      if (is_goal_ && !goals_in(level_starts_.size() - 1).empty()) return Outcome::Error;
      search_.advance();
      if (search_.is_repeating()) return Outcome::ReductionChanged;
      if (search_.found_error() && !is_goal_) return Outcome::Error;
    }
    return Outcome::NoError;
  }

  std::uint64_t states() const { return search_.store().size(); }

  ErrorPath path() {
    for (Successors& successors : successors_) {
      successors.use(search_.system(), search_.store().codec(),
                     {.bound = search_.bound(), .labelled = true});
    }
    const std::size_t levels = level_starts_.size();
    std::vector<std::vector<Key>> marked(levels);
    for (std::size_t level = levels; level-- > 0;) {
      const bool is_last = level + 1 == levels;
      marked[level] = is_last && is_goal_
                          ? goals_in(level)
                          : mark(level, is_last ? std::vector<Key>{} : marked[level + 1]);
    }
    std::vector<Label> steps;
    Key state = marked[0][0];
    for (std::size_t level = 1; level < levels; ++level) {
      state = step_into(state, marked[level], steps);
    }
    std::vector<Cell> last(search_.system().automata.order().size());
    search_.store().codec().decode(state, last);
    ErrorPath result{plain_path(steps, search_.system(), last)};
    for (const Automaton* machine : search_.system().automata.order()) {
      const Cell cell = last[machine->slot()];
      if (cell.local != kNotCreated) result.final_queues.emplace_back(machine->slot(), cell.queue);
    }
    return result;
  }

 private:
  void remember_frontier() {
    KeyList copy;
    for (const std::span<const Key> block : search_.frontier().spans()) copy.append(block);
    // A long run has many levels of a few states each.
    if (!copy.empty()) copy.blocks().back().shrink_to_fit();
    level_starts_.push_back(history_.blocks().size());
    history_.take(copy);
  }

  Shards shards_of(std::size_t level) {
    const auto blocks = history_.blocks();
    const std::size_t end =
        level + 1 < level_starts_.size() ? level_starts_[level + 1] : blocks.size();
    const auto own = blocks.subspan(level_starts_[level], end - level_starts_[level]);
    return make_shards({own.begin(), own.end()});
  }

  static std::vector<Key> sorted(const PerWorker<std::vector<Key>>& found) {
    std::vector<Key> marked;
    for (const std::vector<Key>& part : found)
      marked.insert(marked.end(), part.begin(), part.end());
    std::sort(marked.begin(), marked.end());
    return marked;
  }

  std::vector<Key> goals_in(std::size_t level) {
    PerWorker<std::vector<Key>> found;
    Shards shards = shards_of(level);
    for_each_shard(shards, [&](std::span<const Key> shard, std::size_t worker) {
      std::vector<Cell> cells(search_.system().automata.order().size());
      for (const Key key : shard) {
        search_.store().codec().decode(key, cells);
        if (is_goal_(cells)) found[worker].push_back(key);
      }
    });
    return sorted(found);
  }

  // The states of a level that are errors or step to a goal. Sorted, as the goals are.
  std::vector<Key> mark(std::size_t level, const std::vector<Key>& goals) {
    PerWorker<std::vector<Key>> found;
    Shards shards = shards_of(level);
    for_each_shard(shards, [&](std::span<const Key> shard, std::size_t worker) {
      Successors& next = successors_[worker];
      while (!shard.empty()) {
        pace_.budget.check();
        const Row done = next.expand(shard);
        std::array<bool, kMaxRows> is_marked{};
        for (const Row row : next.errors()) is_marked[row] = !is_goal_;
        for (std::size_t index = 0; index < next.keys().size(); ++index) {
          bool& marks = is_marked[next.sources()[index]];
          marks = marks || std::binary_search(goals.begin(), goals.end(), next.keys()[index]);
        }
        for (Row row = 0; row < done; ++row) {
          if (is_marked[row]) found[worker].push_back(shard[row]);
        }
        shard = shard.subspan(done);
      }
    });
    return sorted(found);
  }

  Key step_into(Key state, const std::vector<Key>& goals, std::vector<Label>& steps) {
    Successors& next = successors_[0];
    next.expand({&state, 1});
    const auto chosen = std::find_if(next.keys().begin(), next.keys().end(), [&](Key key) {
      return std::binary_search(goals.begin(), goals.end(), key);
    });
    for (const Label& step : next.steps_to(chosen - next.keys().begin())) steps.push_back(step);
    return *chosen;
  }

  Search search_;
  Pace& pace_;
  const StateTest& is_goal_;
  PerWorker<Successors> successors_;
  KeyList history_;
  std::vector<std::size_t> level_starts_;  // Indexes of blocks in history_.
};

}  // namespace

PathSearch shortest_path(const System& system, std::uint32_t bound, std::uint64_t max_states,
                         Pace& pace, const StateTest& is_goal) {
  for (;;) {
    LevelledSearch search(system, bound, pace, is_goal);
    const LevelledSearch::Outcome outcome = search.run(max_states);
    if (outcome == LevelledSearch::Outcome::Error) return {search.path(), false, search.states()};
    if (outcome != LevelledSearch::Outcome::ReductionChanged)
      return {std::nullopt, outcome == LevelledSearch::Outcome::TooLarge, search.states()};
  }
}

}  // namespace plateau::engine
