#include "frontend/code/compile.h"

#include "frontend/code/flow_graph.h"
#include "frontend/code/insertion_order.h"
#include "frontend/code/liveness.h"
#include "frontend/code/lower.h"
#include "frontend/code/reachable_operations.h"
#include "frontend/code/slice.h"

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

std::shared_ptr<const Code> compile_reduced(const Program& program, const Test& test) {
  return compile(program, test)->reduced;
}

}  // namespace plateau::frontend
