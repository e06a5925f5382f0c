// Takes out of the code all that decides nothing, and finds what is live in the rest.
//
// It starts from code in which only the instructions that act, rest or may fail are left, and puts
// back whatever those turn out to read, until nothing changes. Addresses stay as they are.
#pragma once

#include "frontend/analyse/live_variables.h"

namespace plateau::frontend {

// Exact liveness gives way to the coarse kind if it takes too much work.
Code slice(const Code& code, const FlowGraph& graph, engine::Budget& budget,
           Liveness finest = Liveness::Exact);

}  // namespace plateau::frontend
