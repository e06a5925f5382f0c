// Finds where a machine may still send, where it may still create, and where a spec may yet
// see something within the atomic block.
#pragma once

#include "frontend/analyse/flow_graph.h"

namespace plateau::frontend {

void find_reachable_operations(Code& code, const FlowGraph& graph);

}  // namespace plateau::frontend
