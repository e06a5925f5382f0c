#include "engine/traps/prospects.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "engine/concurrent/parallel.h"
#include "support/containers/make_room.h"

namespace plateau::engine {

Prospects::Prospects(const Search& search, Pace& pace)
    : search_(search), set_(search.store().set()), pace_(pace) {
  pace.budget.reserve(set_.position_count());
  marks_.resize(set_.position_count());
  for_each_part([&](std::size_t first, std::size_t end, std::size_t) {
    for (; first < end; ++first)
      marks_[first] = set_.has_key_at(first) ? Mark::None : Mark::NoState;
  });
}

void Prospects::for_each_part(
    const std::function<void(std::size_t first, std::size_t end, std::size_t worker)>& body) {
  constexpr std::size_t kSlotsPerPart = 1 << 16;
  parallel_for((marks_.size() + kSlotsPerPart - 1) / kSlotsPerPart, [&](std::size_t part,
                                                                        std::size_t worker) {
    body(part * kSlotsPerPart, std::min(marks_.size(), (part + 1) * kSlotsPerPart), worker);
  });
}

std::vector<std::size_t> Prospects::mark_goals(const GoalTest& test, std::size_t first,
                                               std::size_t end) {
  std::vector<std::size_t> others;
  for (; first < end; ++first) {
    const std::atomic_ref mark(marks_[first]);
    const Mark found = mark.load(std::memory_order_relaxed);
    if (found == Mark::NoState || found == Mark::Reaches) continue;
    if (test.holds_in(set_.key_at(first))) {
      mark.store(Mark::Reaches, std::memory_order_relaxed);
    } else {
      others.push_back(first);
    }
  }
  return others;
}

void Prospects::drop_those_that_dequeue(std::vector<std::size_t>& positions) const {
  Successors next;
  next.use(search_.system(), search_.store().codec(),
           {.scope = Scope::Dequeues, .first_only = true});
  std::vector<Key> states;
  states.reserve(positions.size());
  for (const std::size_t position : positions) states.push_back(set_.key_at(position));
  for (std::size_t done = 0; done < states.size();) {
    const Row count = next.expand(std::span(states).subspan(done));
    for (const Row row : next.sources()) positions[done + row] = SIZE_MAX;
    done += count;
  }
  std::erase(positions, SIZE_MAX);
}

bool Prospects::shows_at_once_that_all_reach(const Goal& goal) {
  const GoalTest test(search_.system(), search_.store().codec(), goal);
  const auto has_arrived = [&](std::size_t position) {
    return std::atomic_ref(marks_[position]).load(std::memory_order_relaxed) == Mark::Reaches;
  };
  constexpr std::size_t kFewStragglers = 64;
  PerWorker<std::vector<std::size_t>> stragglers;
  std::atomic<std::size_t> straggling = 0;
  const std::size_t too_many = kFewStragglers + marks_.size() / 64;
  for_each_part([&](std::size_t first, std::size_t end, std::size_t worker) {
    if (straggling > too_many) return;
    std::vector<std::size_t> starts = mark_goals(test, first, end);
    if (search_.system().reduction == nullptr) drop_those_that_dequeue(starts);
    Walks(search_, marks_, test, Walks::Care::Hasty).start_from(starts, pace_.budget);
    std::erase_if(starts, has_arrived);
    stragglers[worker].insert(stragglers[worker].end(), starts.begin(), starts.end());
    straggling += starts.size();
  });
  std::vector<std::size_t> left;
  for (const std::vector<std::size_t>& some : stragglers)
    left.insert(left.end(), some.begin(), some.end());
  count_and_forget_walks();
  for (std::size_t before = too_many + 1; !left.empty() && left.size() < before;) {
    before = left.size() - left.size() / 4;
    Walks(search_, marks_, test, Walks::Care::Hasty).start_from(left, pace_.budget);
    std::erase_if(left, has_arrived);
    count_and_forget_walks();
  }
  return left.empty();
}

std::uint64_t Prospects::mark_those_reaching(const Goal& goal) {
  constexpr int kMostSlowPasses = 3;
  const GoalTest test(search_.system(), search_.store().codec(), goal);
  std::uint64_t left = count_and_forget_walks();
  for (int slow_passes = 0; left > 0;) {
    for_each_part([&](std::size_t first, std::size_t end, std::size_t) {
      Walks(search_, marks_, test, Walks::Care::Thorough)
          .start_from(mark_goals(test, first, end), pace_.budget);
    });
    const std::uint64_t before = std::exchange(left, count_and_forget_walks());
    if (left == before || left == 0) break;
    slow_passes += left > before / 4 * 3 ? 1 : 0;
    if (left > marks_.size() / 64 && slow_passes < kMostSlowPasses) continue;
    follow_edges_backwards();
    return count_and_forget_walks();
  }
  return left;
}

std::uint64_t Prospects::count_and_forget_walks() {
  std::atomic<std::uint64_t> total = 0;
  for_each_part([&](std::size_t first, std::size_t end, std::size_t) {
    std::uint64_t count = 0;
    for (; first < end; ++first) {
      if (marks_[first] == Mark::Walked) marks_[first] = Mark::None;
      count += marks_[first] == Mark::None ? 1 : 0;
    }
    total += count;
  });
  return total;
}

// A pass has tried each unmarked state, so none of them meets the goal by itself.
void Prospects::follow_edges_backwards() {
  using Edge = std::pair<std::size_t, std::size_t>;  // To, from.
  PerWorker<std::vector<Edge>> found;
  PerWorker<Successors> successors;
  for_each_part([&](std::size_t first, std::size_t end, std::size_t worker) {
    Successors& next = successors[worker];
    next.use(search_.system(), search_.store().codec(), {.bound = search_.bound()});
    std::vector<std::size_t> positions;
    std::vector<Key> states;
    for (; first < end; ++first) {
      if (marks_[first] != Mark::None) continue;
      positions.push_back(first);
      states.push_back(set_.key_at(first));
    }
    for (std::size_t done = 0; done < states.size();) {
      pace_.budget.check();
      const Row count = next.expand(std::span(states).subspan(done));
      for (std::size_t key = 0; key < next.keys().size(); ++key) {
        if (next.keys()[key] == kMisfit) continue;
        make_room_for_one(found[worker]);
        if (const auto to = set_.position(next.keys()[key]))
          found[worker].emplace_back(*to, positions[done + next.sources()[key]]);
      }
      done += count;
    }
  });
  std::vector<Edge> edges;
  for (std::vector<Edge>& part : found) {
    pace_.budget.reserve(2 * part.size() * sizeof(Edge));
    edges.insert(edges.end(), part.begin(), part.end());
    part = {};
  }
  std::sort(edges.begin(), edges.end());
  std::vector<std::size_t> todo;
  const auto mark = [&](std::size_t position) {
    if (std::exchange(marks_[position], Mark::Reaches) == Mark::None) todo.push_back(position);
  };
  for (const auto& [to, from] : edges) {
    if (marks_[to] == Mark::Reaches) mark(from);
  }
  while (!todo.empty()) {
    const std::size_t to = todo.back();
    todo.pop_back();
    for (auto edge = std::lower_bound(edges.begin(), edges.end(), Edge{to, 0});
         edge != edges.end() && edge->first == to; ++edge)
      mark(edge->second);
  }
}

void Prospects::invert() {
  for (Mark& mark : marks_) {
    if (mark != Mark::NoState) mark = mark == Mark::None ? Mark::Reaches : Mark::None;
  }
}

bool Prospects::is_unmarked(std::span<const Cell> state) const {
  const Key key = search_.store().codec().encode(state);
  const std::optional<std::size_t> position = key == kMisfit ? std::nullopt : set_.position(key);
  return position && marks_[*position] == Mark::None;
}

}  // namespace plateau::engine
