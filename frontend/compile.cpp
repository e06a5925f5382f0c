#include "frontend/compile.h"

#include "frontend/analyse/flow_graph.h"
#include "frontend/analyse/insertion_order.h"
#include "frontend/analyse/live_variables.h"
#include "frontend/analyse/reachable_operations.h"
#include "frontend/analyse/slice.h"
#include "frontend/lower/lower.h"

namespace plateau::frontend {

std::shared_ptr<const Code> compile(const Program& program, const Test& test) {
  OrderUses order_uses;
  Code code = lower(program, test, order_uses);
  keep_insertion_order(code, order_uses);
  const FlowGraph graph = build_flow_graph(code);
  code.facts.resize(graph.size());
  find_reachable_operations(code, graph);
  code.reduced = std::make_shared<const Code>(slice(code, graph));
  find_live_locals(code, graph);
  return std::make_shared<const Code>(std::move(code));
}

}  // namespace plateau::frontend
