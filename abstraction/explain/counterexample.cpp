#include "abstraction/explain/counterexample.h"

#include <algorithm>
#include <new>

#include "engine/limit_reached.h"
#include "engine/search/shortest_path.h"

namespace plateau::abstraction {
namespace {

engine::PathSearch search_for_error(const engine::System& system, std::uint32_t bound,
                                    std::uint64_t max_states, engine::Budget& budget) {
  try {
    engine::Pace pace{budget};
    return engine::shortest_path(system, bound, max_states, pace);
  } catch (const engine::OutOfBudget&) {
    return {.gave_up = true};
  } catch (const engine::LimitReached&) {
    return {.gave_up = true};
  } catch (const std::bad_alloc&) {
    budget.stop(engine::StopReason::Memory);
    return {.gave_up = true};
  }
}

Counterexample counterexample_of(engine::ErrorPath found, const engine::System& system,
                                 std::uint32_t bound, const UserInvariants& invariants) {
  Counterexample result{
      .path = std::move(found.path), .shortest = system.reduction == nullptr, .bound = bound};
  for (const auto& [slot, queue] : found.final_queues) {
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
  std::uint32_t bound = exploration.search().bound();
  // A plain search stores about as many states as the reduced one takes steps.
  std::uint64_t affordable = std::max(kAlwaysAffordable, 2 * exploration.search().transitions());
  exploration.drop_states();
  engine::System system = exploration.system();
  engine::PathSearch search = search_for_error(system, bound, UINT64_MAX, budget);
  if (!search.found) return std::nullopt;
  Counterexample first = counterexample_of(std::move(*search.found), system, bound, invariants);
  if (first.shortest) return first;
  constexpr std::size_t kLongRun =
      100;  // At that depth a plain search is narrow, or far too large.
  if (first.path.size() > kLongRun) affordable /= 16;
  // The messages that were dropped may need a greater bound.
  for (system.reduction = nullptr;; ++bound) {
    search = search_for_error(system, bound, affordable, budget);
    if (search.found) return counterexample_of(std::move(*search.found), system, bound, invariants);
    if (search.gave_up || search.states >= affordable) return first;
    affordable -= search.states;
  }
}

}  // namespace plateau::abstraction
