#include "frontend/compile.h"

#include "frontend/analyse/blur.h"
#include "frontend/analyse/flow_graph.h"
#include "frontend/analyse/ignored_events.h"
#include "frontend/analyse/insertion_order.h"
#include "frontend/analyse/live_variables.h"
#include "frontend/analyse/reachable_operations.h"
#include "frontend/analyse/reduce.h"
#include "frontend/bytecode/techniques.h"
#include "frontend/lower/lower.h"

namespace plateau::frontend {
namespace {

std::shared_ptr<const Code> analyse(Code code, const Uses& uses, engine::Budget& budget) {
  const FlowGraph graph = build_flow_graph(code, budget);
  budget.reserve(graph.size() * sizeof(Facts));
  code.facts.resize(graph.size());
  find_reachable_operations(code, graph);
  find_ignored_events(code, graph);
  const Reductions reductions{.forget_order = !uses || uses(kForgottenOrder),
                              .blank_fields = !uses || uses(kUnreadFields)};
  code.reduced = std::make_shared<const Code>(reduce(code, graph, reductions, budget));
  find_live_locals(code, graph, budget);
  return std::make_shared<const Code>(std::move(code));
}

}  // namespace

std::shared_ptr<const Code> compile(const Program& program, const Test& test, const Uses& uses,
                                    engine::Budget& budget) {
  OrderUses order_uses;
  Code code = lower(program, test, order_uses, budget);
  keep_order_by_type(code, order_uses);
  return analyse(std::move(code), uses, budget);
}

std::shared_ptr<const Code> compile(const Program& program, const Test& test, const Uses& uses) {
  engine::Budget unlimited;
  return compile(program, test, uses, unlimited);
}

std::shared_ptr<const Code> compile_blurred(const Code& plain,
                                            std::span<const std::uint32_t> comparisons,
                                            const Uses& uses, engine::Budget& budget) {
  Code code = copy_of(plain, budget);
  code.reduced = nullptr;
  code.facts.clear();
  blur(code, build_flow_graph(code, budget), comparisons);
  std::shared_ptr<const Code> blurred = analyse(std::move(code), uses, budget);
  return has_less_data(*plain.reduced, *blurred->reduced) ? blurred : nullptr;
}

}  // namespace plateau::frontend
