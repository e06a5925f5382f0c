// A search together with the tables that it fills.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/reduction/reduction.h"
#include "engine/search/search.h"

namespace plateau::engine {

struct ExplorationOptions {
  std::uint32_t bound = kUnbounded;
  std::uint32_t last_bound = kUnbounded;
  std::optional<Reductions> reductions;
  QueueAbstraction* abstraction = nullptr;
  const QueueWatch* watch = nullptr;
};

class Exploration {
 public:
  Exploration(Model& model, const ExplorationOptions& options, Pace& pace);

  System system() { return {automata_, queues_, reduction_ ? &*reduction_ : nullptr}; }
  Search& search() { return *search_; }
  const Search& search() const { return *search_; }

  // Frees the states and keeps the tables. The search is gone after this.
  void drop_states() { search_.reset(); }

  std::vector<std::string> techniques_used() const {
    return reduction_ ? reduction_->techniques_used() : std::vector<std::string>{};
  }

  // The effort so far, in units of about one cached transition. Between levels it is the same on
  // every run.
  std::uint64_t work() const;
  // The part of it that went to the model.
  std::uint64_t interpreting() const;

 private:
  Automata automata_;
  Queues queues_;
  std::optional<Reduction> reduction_;
  std::optional<Search> search_;
};

}  // namespace plateau::engine
