#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "tests/abstraction/hot_system.h"

namespace plateau::testing {
namespace {

// For each machine, its local state and then its queue.
using PlainState = std::vector<std::string>;

constexpr std::size_t kLongQueue = 7;
constexpr std::size_t kManyStates = 600;

engine::LocalId local_in(const std::string& cell) {
  return static_cast<unsigned char>(cell[0]);
}

PlainState first_state(TableModel& model) {
  PlainState state;
  for (const engine::Start& start : model.starts()) state.emplace_back(1, start.local);
  return state;
}

bool is_hot(TableModel& model, const PlainState& state) {
  return std::ranges::any_of(
      state, [&](const std::string& cell) { return model.local(local_in(cell)).must_not_end; });
}

std::optional<PlainState> after_dequeue(TableModel& model, PlainState state, std::size_t machine) {
  std::string& cell = state[machine];
  for (std::size_t place = 1; place < cell.size(); ++place) {
    if (const auto next = model.receive(local_in(cell), cell[place])) {
      cell.erase(place, 1);
      cell[0] = static_cast<char>(*next);
      return state;
    }
  }
  return std::nullopt;
}

// Nothing if an assumption rules it out.
std::optional<PlainState> after_step(TableModel& model, PlainState state, std::size_t machine,
                                     const engine::Step& step) {
  state[machine][0] = static_cast<char>(step.next);
  if (step.kind == engine::StepKind::Send) {
    std::string& cell = state[step.target];
    cell += static_cast<char>(step.message);
    const std::optional<engine::CountLimit> limit = model.message(step.message).limit;
    if (limit && std::count(cell.begin() + 1, cell.end(), cell.back()) > limit->most) return {};
  }
  for (const engine::MachineId monitor : step.monitors) {
    const auto next = model.receive(local_in(state[monitor]), step.message);
    if (!next) return std::nullopt;
    state[monitor][0] = static_cast<char>(*next);
  }
  return state;
}

std::vector<PlainState> successors(TableModel& model, const PlainState& state) {
  std::vector<PlainState> found;
  for (std::size_t machine = 0; machine < state.size(); ++machine) {
    if (std::optional<PlainState> next = after_dequeue(model, state, machine)) {
      found.push_back(std::move(*next));
      continue;
    }
    for (const engine::Step& step : model.steps(local_in(state[machine]))) {
      if (auto next = after_step(model, state, machine, step)) found.push_back(std::move(*next));
    }
  }
  return found;
}

class PlainGraph {
 public:
  PlainGraph(TableModel& model, const PlainState& first) {
    number(first);
    for (std::size_t from = 0; from < states_.size(); ++from) {
      const PlainState state = *states_[from];
      const bool is_long = std::ranges::any_of(
          state, [](const std::string& cell) { return cell.size() > kLongQueue; });
      if (!is_hot(model, state)) cool.push_back(from);
      if (is_long || from >= kManyStates) {
        unexpanded.push_back(from);
        continue;
      }
      for (const PlainState& next : successors(model, state)) {
        const std::size_t to = number(next);
        sources_[to].push_back(from);
      }
    }
  }

  bool all_reach(std::vector<std::size_t> goals) const {
    std::vector<bool> reaches(states_.size());
    while (!goals.empty()) {
      const std::size_t goal = goals.back();
      goals.pop_back();
      if (!reaches[goal]) goals.insert(goals.end(), sources_[goal].begin(), sources_[goal].end());
      reaches[goal] = true;
    }
    return std::find(reaches.begin(), reaches.end(), false) == reaches.end();
  }

  std::vector<std::size_t> cool;
  std::vector<std::size_t> unexpanded;

 private:
  std::size_t number(const PlainState& state) {
    const auto [found, is_new] = numbers_.try_emplace(state, states_.size());
    if (is_new) {
      states_.push_back(&found->first);
      sources_.emplace_back();
    }
    return found->second;
  }

  std::map<PlainState, std::size_t> numbers_;
  std::vector<const PlainState*> states_;
  std::vector<std::vector<std::size_t>> sources_;
};

}  // namespace

bool has_certain_trap(TableModel& model) {
  const PlainGraph graph(model, first_state(model));
  std::vector<std::size_t> excused = graph.cool;
  excused.insert(excused.end(), graph.unexpanded.begin(), graph.unexpanded.end());
  return !graph.all_reach(excused);
}

bool can_cool_after(TableModel& model, const engine::Path& path) {
  PlainState state = first_state(model);
  for (const engine::PathStep& taken : path) {
    state =
        (taken.step ? after_step(model, state, taken.machine, model.steps(taken.from)[*taken.step])
                    : after_dequeue(model, state, taken.machine))
            .value();
  }
  return !PlainGraph(model, state).cool.empty();
}

}  // namespace plateau::testing
