// Every way that control may pass from one instruction of a machine to another: through jumps,
// calls, returns, transitions and handlers. It may hold ways that no run takes, but misses none.
// Its size is linear in the code's: where many would lead to many, they go by way of one of them.
#pragma once

#include <vector>

#include "engine/budget.h"
#include "frontend/bytecode/code.h"

namespace plateau::frontend {

struct Flow {
  std::vector<Address> next;           // What the machine may run next.
  std::vector<Address> next_in_frame;  // What this call of the function may run next.
  std::vector<Address> previous;       // The reverse of `next`.
};

using FlowGraph = std::vector<Flow>;  // One for each instruction.

FlowGraph build_flow_graph(const Code& code, engine::Budget& budget);

}  // namespace plateau::frontend
