#include "abstraction/liveness/trap_search.h"

#include <algorithm>
#include <utility>

#include "engine/search/shortest_path.h"
#include "engine/traps/prospects.h"

namespace plateau::abstraction {
namespace {

using engine::Heat;

// What gives no verdict is worth a further pass only over so many states.
constexpr std::uint64_t kStatesWorthAWarning = 1'000'000;

class TrapSearch {
 public:
  TrapSearch(const engine::Search& search, engine::Pace& pace) : search_(search), pace_(pace) {}

  TrapFindings run() && {
    for (const engine::Automaton* machine : search_.system().automata.order()) {
      if (machine->info().has_hot_states && !found_.trap) examine(*machine);
    }
    return std::move(found_);
  }

 private:
  void examine(const engine::Automaton& monitor) {
    engine::Prospects prospects(search_, pace_);
    engine::Goal goal{.monitor = monitor.slot()};
    found_.work += search_.transitions();
    if (prospects.shows_at_once_that_all_reach(goal) || prospects.mark_those_reaching(goal) == 0)
      return check_for_cold(monitor);
    found_.all_can_cool = false;
    // A run that an assumption cuts off might have cooled, and so might one that needs a longer
    // queue.
    goal.cut_off = goal.refusal = true;
    if (prospects.mark_those_reaching(goal) == 0) return;
    if (!search_.was_blocked()) {
      found_.trap = run_to_unmarked(prospects, monitor);
      return;
    }
    std::optional<Counterexample> suspect = run_to_unmarked(prospects, monitor);
    goal.blocked = true;
    if (prospects.mark_those_reaching(goal) > 0) found_.trap = run_to_unmarked(prospects, monitor);
    if (suspect) found_.suspects.push_back(std::move(*suspect));
  }

  // Is there a state from which no run gets cold, and none stops getting hot?
  void check_for_cold(const engine::Automaton& monitor) {
    if (search_.store().size() > kStatesWorthAWarning) return;
    engine::Prospects prospects(search_, pace_);
    prospects.mark_those_reaching({.monitor = monitor.slot(), .heat = Heat::Hot});
    prospects.invert();
    if (prospects.mark_those_reaching({monitor.slot(), Heat::Cold, true, true, true}) > 0)
      found_.never_cold.push_back(monitor.id());
  }

  std::optional<Counterexample> run_to_unmarked(const engine::Prospects& prospects,
                                                const engine::Automaton& monitor) {
    engine::PathSearch path = engine::shortest_path(
        search_.system(), search_.bound(), UINT64_MAX, pace_,
        [&](std::span<const engine::Cell> state) { return prospects.is_unmarked(state); });
    found_.work += 10 * path.states;
    if (!path.found) return std::nullopt;
    return Counterexample{.path = std::move(path.found->path),
                          .shortest = false,
                          .bound = search_.bound(),
                          .trapped_monitor = monitor.id()};
  }

  const engine::Search& search_;
  engine::Pace& pace_;
  TrapFindings found_;
};

}  // namespace

TrapFindings search_for_traps(const engine::Search& search, engine::Pace& pace) {
  return TrapSearch(search, pace).run();
}

bool every_run_is_cut_off(const engine::Search& search, engine::Pace& pace) {
  const std::vector<engine::Automaton*>& machines = search.system().automata.order();
  const bool may_assume =
      std::any_of(machines.begin(), machines.end(),
                  [](const engine::Automaton* machine) { return machine->info().may_assume; });
  return may_assume && search.store().size() <= kStatesWorthAWarning &&
         engine::Prospects(search, pace).mark_those_reaching({.cut_off = true}) == 0;
}

}  // namespace plateau::abstraction
