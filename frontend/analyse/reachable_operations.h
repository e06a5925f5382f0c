// Finds where a machine may still send, and where it may still create.
#pragma once

#include "frontend/analyse/flow_graph.h"

namespace plateau::frontend {

void find_reachable_operations(Code& code, const FlowGraph& graph);

}  // namespace plateau::frontend
