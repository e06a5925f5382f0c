#include "engine/search/exploration.h"

namespace plateau::engine {

Exploration::Exploration(Model& model, const ExplorationOptions& options, Pace& pace)
    : automata_(model), queues_(automata_, options.abstraction, options.watch) {
  if (options.reductions) reduction_.emplace(automata_, queues_, *options.reductions);
  search_.emplace(system(), options.bound, options.last_bound, pace);
}

std::uint64_t Exploration::work() const {
  constexpr std::uint64_t kPerInterpretation = 60;
  constexpr std::uint64_t kPerQueue = 10;
  constexpr std::uint64_t kPerAbstractStep = 40;
  // Each state is read machine by machine.
  const std::uint64_t per_state = 1 + automata_.order().size() / 4;
  return search_->transitions() + per_state * search_->store().size() +
         kPerInterpretation * automata_.interpretations() + kPerQueue * queues_.size() +
         kPerAbstractStep * queues_.abstract_steps();
}

}  // namespace plateau::engine
