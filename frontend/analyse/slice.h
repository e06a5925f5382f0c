// Takes out of the code all that decides nothing, and finds what is live in the rest.
//
// It starts from code in which only the instructions that act, rest or may fail are left, and puts
// back whatever those turn out to read, until nothing changes. Addresses stay as they are.
#pragma once

#include "frontend/analyse/flow_graph.h"

namespace plateau::frontend {

// LiveVariables must not have been computed for the code yet.
Code slice(const Code& code, const FlowGraph& graph);

}  // namespace plateau::frontend
