#include "abstraction/explain/counterexample.h"

#include <algorithm>
#include <new>

#include "engine/limit_reached.h"
#include "engine/search/shortest_path.h"

namespace plateau::abstraction {
namespace {

std::optional<Counterexample> search_for(const engine::System& system, std::uint32_t bound,
                                         std::uint64_t max_states, const UserInvariants& invariants,
                                         engine::Budget& budget) {
  std::optional<engine::ErrorPath> found;
  try {
    engine::Pace pace{budget};
    found = engine::shortest_path_to_error(system, bound, max_states, pace);
  } catch (const engine::OutOfBudget&) {
    return std::nullopt;
  } catch (const engine::LimitReached&) {
    return std::nullopt;
  } catch (const std::bad_alloc&) {
    budget.stop(engine::StopReason::Memory);
  }
  if (!found) return std::nullopt;
  Counterexample result{.path = std::move(found->path), .shortest = system.reduction == nullptr};
  for (const auto& [slot, queue] : found->final_queues) {
    if (result.broken_invariant) break;
    result.broken_invariant =
        invariants.first_broken(system.automata[slot], system.queues[slot].word(queue));
  }
  return result;
}

}  // namespace

std::optional<Counterexample> find_counterexample(engine::Exploration& exploration,
                                                  const UserInvariants& invariants,
                                                  engine::Budget& budget) {
  constexpr std::uint64_t kAlwaysAffordable = 2'000'000;
  const std::uint32_t bound = exploration.search().bound();
  const std::uint64_t affordable =
      std::max(kAlwaysAffordable, 4 * exploration.search().store().size());
  exploration.drop_states();

  engine::System system = exploration.system();
  std::optional<Counterexample> found = search_for(system, bound, UINT64_MAX, invariants, budget);
  if (!found || found->shortest) return found;
  system.reduction = nullptr;
  std::optional<Counterexample> shortest =
      search_for(system, bound, affordable, invariants, budget);
  return shortest ? shortest : found;
}

}  // namespace plateau::abstraction
