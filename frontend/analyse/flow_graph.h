// Every way that control may pass from one instruction of a machine to another: through jumps,
// calls, returns, transitions and handlers. It may hold ways that no run takes, but misses none.
// Its size is linear in the code's: where many would lead to many, they go by way of one of them.
#pragma once

#include <absl/container/inlined_vector.h>

#include <vector>

#include "engine/budget.h"
#include "frontend/bytecode/code.h"

namespace plateau::frontend {

using Addresses = absl::InlinedVector<Address, 4>;

struct Flow {
  Addresses next;               // What the machine may run next.
  Addresses previous;           // The reverse of `next`.
  Addresses previous_in_frame;  // What this call of the function may have run last.
};

using FlowGraph = std::vector<Flow>;  // One for each instruction.

FlowGraph build_flow_graph(const Code& code, engine::Budget& budget);

}  // namespace plateau::frontend
