// A machine's atomic blocks and runs of creations, each as one transition.
#pragma once

#include <vector>

#include "engine/automata/automata.h"

namespace plateau::abstraction::bulk {

struct Block {
  const engine::Move* first = nullptr;
  std::vector<const engine::Move*> later;
  engine::LocalIndex next = 0;
};

// Each move from a local state, with every way to finish the block that it begins. A block that is
// very long or branches widely is cut short, and without `whole` each is cut after its first move.
std::vector<Block> blocks_from(engine::Automaton& machine, engine::LocalIndex from, bool whole);

}  // namespace plateau::abstraction::bulk
