// A communicating queue system.
#pragma once

#include <vector>

#include "engine/automata/automata.h"
#include "engine/automata/queues.h"
#include "engine/store/state_codec.h"

namespace plateau::engine {

class Reduction;

struct System {
  // By slot.
  std::vector<Cell> start() const;
  // For a StateStore of this system's states.
  std::vector<CellDemand> cell_demands() const;

  Automata& automata;
  Queues& queues;
  Reduction* reduction = nullptr;
};

}  // namespace plateau::engine
