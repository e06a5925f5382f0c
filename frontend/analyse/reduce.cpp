#include "frontend/analyse/reduce.h"

#include "frontend/analyse/insertion_order.h"
#include "frontend/analyse/slice.h"
#include "frontend/analyse/unread_fields.h"
#include "frontend/bytecode/techniques.h"

namespace plateau::frontend {

Code reduce(Code& plain, const FlowGraph& graph, Reductions reductions, engine::Budget& budget) {
  Code reduced = slice(plain, graph, budget);
  budget.reserve(graph.size() * sizeof(InstructionSlots));
  ValueFlow flow = find_value_flow(reduced, budget);
  const std::vector<OrderNeed> needs = find_order_needs(reduced, flow);
  if (reductions.blank_fields) {
    Code blanked = copy_of(plain, budget);
    if (blank_unread_fields(blanked, reduced, flow)) {
      reduced = slice(blanked, graph, budget);
      reduced.techniques.emplace_back(kUnreadFields);
    }
  }
  bool has_forgotten = false;
  for (Address address = 0; address < needs.size(); ++address) {
    bool& by_type = plain.instructions[address].keeps_order;
    by_type = by_type || needs[address] == OrderNeed::Decides;
    Instruction& kept = reduced.instructions[address];
    kept.keeps_order = by_type && (needs[address] != OrderNeed::None || !reductions.forget_order);
    has_forgotten = has_forgotten || (updates(kept.op) && kept.keeps_order != by_type);
  }
  if (has_forgotten) reduced.techniques.emplace_back(kForgottenOrder);
  return reduced;
}

}  // namespace plateau::frontend
