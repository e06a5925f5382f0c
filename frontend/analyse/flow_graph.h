// Every way that control may pass from one instruction of a machine to another: through jumps,
// calls, returns, transitions and handlers. It may hold ways that no run takes, but misses none.
#pragma once

#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

struct Flow {
  std::vector<Address> next;           // What the machine may run next.
  std::vector<Address> next_in_frame;  // What this call of the function may run next.
  std::vector<Address> previous;       // The reverse of `next`.
};

using FlowGraph = std::vector<Flow>;  // One for each instruction.

FlowGraph build_flow_graph(const Code& code);

}  // namespace plateau::frontend
