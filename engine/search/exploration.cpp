#include "engine/search/exploration.h"

namespace plateau::engine {

Exploration::Exploration(Model& model, const ExplorationOptions& options, Pace& pace)
    : automata_(model), queues_(automata_, options.abstraction, options.watch) {
  if (options.reductions) reduction_.emplace(automata_, queues_, *options.reductions);
  search_.emplace(system(), options.bound, options.last_bound, pace);
}

std::uint64_t Exploration::interpreting() const {
  constexpr std::uint64_t kPerInterpretation = 40;
  return kPerInterpretation * automata_.interpretations() + automata_.effort();
}

std::uint64_t Exploration::work() const {
  constexpr std::uint64_t kMorePerStepOfStride = 2;  // These are not taken in batches.
  constexpr std::uint64_t kPerQueue = 10;
  constexpr std::uint64_t kPerAbstractStep = 40;
  // Each state is read machine by machine.
  const std::uint64_t per_state = 1 + automata_.order().size() / 4;
  return search_->transitions() + kMorePerStepOfStride * search_->unstored_steps() +
         per_state * search_->store().size() + interpreting() + kPerQueue * queues_.size() +
         kPerAbstractStep * queues_.abstract_steps() + (reduction_ ? reduction_->work() : 0);
}

}  // namespace plateau::engine
