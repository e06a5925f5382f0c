#include "engine/traps/walks.h"

#include <algorithm>

namespace plateau::engine {
namespace {

constexpr std::size_t kNowhere = SIZE_MAX;

}  // namespace

Walks::Walks(const Search& search, std::span<Mark> marks, const GoalTest& goal, Care care)
    : set_(search.store().set()), marks_(marks), goal_(goal), care_(care) {
  const StateCodec& codec = search.store().codec();
  one_successor_.next.use(search.system(), codec, {.bound = search.bound(), .first_only = true});
  all_successors_.next.use(search.system(), codec,
                           {.bound = search.bound(), .labelled = care == Care::Thorough});
  for (Walk& walk : pool_) idle_.push_back(&walk);
}

void Walks::start_from(std::span<const std::size_t> positions, const Budget& budget) {
  for (auto start = positions.begin();;) {
    for (; !idle_.empty() && start != positions.end(); ++start) {
      if (!claim(*start)) continue;
      Walk* walk = first_lane().walks.emplace_back(idle_.back());
      idle_.pop_back();
      walk->at = set_.key_at(*start);
      walk->path.assign(1, *start);
    }
    if (idle_.size() == pool_.size()) return;
    budget.check();
    const bool are_many_stuck = 3 * all_successors_.walks.size() > one_successor_.walks.size();
    step(are_many_stuck ? all_successors_ : one_successor_);
  }
}

bool Walks::claim(std::size_t position) {
  Mark none = Mark::None;
  return mark(position).load(std::memory_order_relaxed) == Mark::None &&
         mark(position).compare_exchange_strong(none, Mark::Walked, std::memory_order_relaxed);
}

void Walks::step(Lane& lane) {
  std::array<Key, kMaxRows> states;
  std::array<Walk*, kMaxRows> walks;
  for (std::size_t row = 0; row < lane.walks.size(); ++row) {
    walks[row] = lane.walks[row];
    states[row] = walks[row]->at;
  }
  const Row done = lane.next.expand(std::span(states).first(lane.walks.size()));
  lane.walks.erase(lane.walks.begin(), lane.walks.begin() + done);
  const ByRow arrives = find_arrivals(lane.next, std::span(states).first(done));
  ByRow goes_on{};
  for (std::size_t key = 0; key < positions_.size(); ++key) {
    const Row row = lane.next.sources()[key];
    if (arrives[row] || goes_on[row] || positions_[key] == kNowhere || !claim(positions_[key]))
      continue;
    walks[row]->at = lane.next.keys()[key];
    walks[row]->path.push_back(positions_[key]);
    goes_on[row] = true;
  }
  for (Row row = 0; row < done; ++row) {
    if (goes_on[row]) {
      first_lane().walks.push_back(walks[row]);
    } else if (arrives[row]) {
      for (const std::size_t position : walks[row]->path)
        mark(position).store(Mark::Reaches, std::memory_order_relaxed);
      idle_.push_back(walks[row]);
    } else {
      (&lane == &one_successor_ ? all_successors_.walks : idle_).push_back(walks[row]);
    }
  }
}

// Also finds the positions of the successors, but for a row whose step meets the goal.
Walks::ByRow Walks::find_arrivals(const Successors& next, std::span<const Key> states) {
  const bool is_thorough = care_ == Care::Thorough;
  const std::span<const Key> keys = next.keys();
  const std::span<const Row> rows = next.sources();
  ByRow arrives{};
  for (std::size_t key = 0; key < keys.size(); ++key) {
    bool& has_arrived = arrives[rows[key]];
    has_arrived = has_arrived || (keys[key] != kMisfit && goal_.holds_in(keys[key])) ||
                  (is_thorough && goal_.holds_within(states[rows[key]], next.steps_to(key)));
    if (!has_arrived) set_.prefetch(keys[key]);
  }
  positions_.assign(keys.size(), kNowhere);
  for (std::size_t key = 0; key < keys.size(); ++key) {
    if (arrives[rows[key]] || keys[key] == kMisfit) continue;
    positions_[key] = set_.position(keys[key]).value_or(kNowhere);
    if (positions_[key] != kNowhere) __builtin_prefetch(&marks_[positions_[key]]);
  }
  for (std::size_t key = 0; key < keys.size(); ++key) {
    arrives[rows[key]] |= positions_[key] != kNowhere &&
                          mark(positions_[key]).load(std::memory_order_relaxed) == Mark::Reaches;
  }
  if (!is_thorough) return arrives;
  ByRow has_successors{};
  for (const Row row : rows) has_successors[row] = true;
  for (std::size_t row = 0; row < states.size(); ++row) {
    arrives[row] =
        arrives[row] ||
        goal_.holds_at(states[row], next.is_blocked(static_cast<Row>(row)), has_successors[row]);
  }
  return arrives;
}

}  // namespace plateau::engine
