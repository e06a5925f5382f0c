// Explores a table model bound by bound.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/search/exploration.h"
#include "tests/engine/table_model.h"

namespace plateau::engine {

struct Explored {
  std::vector<std::uint64_t> states;  // By bound, from 0.
  std::uint64_t transitions = 0;
  std::optional<std::uint32_t> error_bound;
  bool blocked = false;
};

inline Explored explore(testing::TableModel& model, std::uint32_t last_bound,
                        std::optional<Reductions> reductions = {}) {
  Budget budget;
  Pace pace{budget};
  Exploration exploration(model, {.bound = 0, .last_bound = last_bound, .reductions = reductions},
                          pace);
  Search& search = exploration.search();
  Explored result;
  for (;; search.raise_bound()) {
    while (!search.finished() && !search.found_error()) search.advance();
    result.states.push_back(search.store().size());
    result.transitions = search.transitions();
    result.blocked = search.was_blocked();
    if (search.found_error()) result.error_bound = search.bound();
    if (search.found_error() || search.bound() == last_bound) return result;
  }
}

// Independent pairs of a machine that floods with two events and one that ignores them.
inline testing::TableModel flooded_pairs(MachineId pairs) {
  testing::TableModel model;
  const std::vector<MessageId> events = {model.add_event("A"), model.add_event("B")};
  for (MachineId pair = 0; pair < pairs; ++pair) {
    model.add_machine("Source" + std::to_string(pair), model.flooding((2 * pair) + 1, events));
    model.add_machine("Sink" + std::to_string(pair), model.ignoring(events));
  }
  return model;
}

}  // namespace plateau::engine
