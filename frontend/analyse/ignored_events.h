// Finds where a machine will never again act on an event: it only ignores or defers it.
#pragma once

#include "frontend/analyse/flow_graph.h"

namespace plateau::frontend {

// Fills Code::ignorable and Facts::heeded.
void find_ignored_events(Code& code, const FlowGraph& graph);

}  // namespace plateau::frontend
