// Makes the reduced code, which the search runs, from the plain code.
#pragma once

#include "engine/budget.h"
#include "frontend/analyse/flow_graph.h"

namespace plateau::frontend {

struct Reductions {
  bool forget_order = true;
  bool blank_fields = true;
};

// Also makes the plain code keep the order of collections that are walked after a cast.
Code reduce(Code& plain, const FlowGraph& graph, Reductions reductions, engine::Budget& budget);

}  // namespace plateau::frontend
