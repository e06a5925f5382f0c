#include "frontend/analyse/live_variables.h"

#include <algorithm>
#include <numeric>

namespace plateau::frontend {
namespace {

SlotSet* live_set(Facts& facts, Space space) {
  if (space == Space::Variable) return &facts.live_variables;
  return space == Space::Local ? &facts.live_locals : nullptr;
}

}  // namespace

bool LiveVariables::is_live_before(Address address, Operand operand) const {
  const SlotSet* live = live_set(code_.facts[address], operand.space);
  return live != nullptr && live->contains(operand.index);
}

bool LiveVariables::is_live_after(Address address, Operand operand) const {
  const Flow& flow = graph_[address];
  const std::vector<Address>& next = operand.space == Space::Local ? flow.next_in_frame : flow.next;
  return std::any_of(next.begin(), next.end(),
                     [&](Address later) { return is_live_before(later, operand); });
}

bool LiveVariables::update(Address address) {
  scratch_.live_variables.clear();
  scratch_.live_locals.clear();
  for (const Address next : graph_[address].next) {
    scratch_.live_variables.merge(code_.facts[next].live_variables);
  }
  for (const Address next : graph_[address].next_in_frame) {
    scratch_.live_locals.merge(code_.facts[next].live_locals);
  }
  const Instruction& instruction = code_.instructions[address];
  if (SlotSet* live = live_set(scratch_, instruction.result.space)) {
    if (updates(instruction.op)) {
      live->insert(instruction.result.index);
    } else {
      live->erase(instruction.result.index);
    }
  }
  for (const Operand input : instruction.inputs) {
    if (SlotSet* live = live_set(scratch_, input.space)) live->insert(input.index);
  }
  Facts& facts = code_.facts[address];
  const bool more_variables = facts.live_variables.merge(scratch_.live_variables);
  const bool more_locals = facts.live_locals.merge(scratch_.live_locals);
  return more_variables || more_locals;
}

bool LiveVariables::solve(const std::function<void(Address)>& revise) {
  std::vector<Address> todo(graph_.size());
  std::iota(todo.begin(), todo.end(), 0);
  std::vector<bool> is_due(graph_.size(), true);
  const auto schedule = [&](Address address) {
    if (!is_due[address]) todo.push_back(address);
    is_due[address] = true;
  };
  bool grew = false;
  while (!todo.empty()) {
    const Address address = todo.back();
    todo.pop_back();
    is_due[address] = false;
    if (revise) revise(address);
    if (!update(address)) continue;
    grew = true;
    for (const Address earlier : graph_[address].previous) schedule(earlier);
    if (address > 0) schedule(address - 1);  // A call, across which locals stay live.
  }
  return grew;
}

void find_live_locals(Code& code, const FlowGraph& graph) {
  std::vector<SlotSet> all_variables(code.machines.size());
  for (std::size_t machine = 0; machine < code.machines.size(); ++machine) {
    for (std::size_t i = 0; i < code.machines[machine].variables.size(); ++i) {
      all_variables[machine].insert(i);
    }
  }
  for (Address address = 0; address < graph.size(); ++address) {
    const std::uint32_t function = code.instructions[address].function;
    code.facts[address].live_variables = all_variables[code.functions[function].machine];
  }
  LiveVariables(code, graph).solve();
}

}  // namespace plateau::frontend
