// A communicating queue system, and how its global states are laid out in fields.
#pragma once

#include <vector>

#include "engine/automata/automata.h"
#include "engine/automata/queues.h"
#include "engine/store/state_codec.h"

namespace plateau::engine {

class Reduction;

constexpr Field local_field(Slot slot) {
  return 2 * slot;
}
constexpr Field queue_field(Slot slot) {
  return 2 * slot + 1;
}

struct System {
  // For a StateStore of this system's states.
  std::vector<FieldDemand> field_counts() const;

  Automata& automata;
  Queues& queues;
  Reduction* reduction = nullptr;
};

}  // namespace plateau::engine
