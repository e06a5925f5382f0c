#include "frontend/analyse/reachable_operations.h"

#include <algorithm>

namespace plateau::frontend {
namespace {

// Marks the instructions that `is_source` picks and, going backwards, those that `passes` lets by.
template <typename IsSource, typename Passes>
void mark_all_before(bool Facts::* mark, Code& code, const FlowGraph& graph,
                     const IsSource& is_source, const Passes& passes) {
  std::vector<Address> todo;
  for (Address address = 0; address < graph.size(); ++address) {
    if (is_source(address)) todo.push_back(address);
  }
  while (!todo.empty()) {
    const Address address = todo.back();
    todo.pop_back();
    if (!passes(code.instructions[address].op) || std::exchange(code.facts[address].*mark, true))
      continue;
    todo.insert(todo.end(), graph[address].previous.begin(), graph[address].previous.end());
  }
}

bool may_show_something(const Code& code, const FlowGraph& graph, Address address) {
  const Instruction& instruction = code.instructions[address];
  const MachineCode& machine = code.machine_at(address);
  if (instruction.op == Op::Show || instruction.op == Op::Announce) {
    return code.is_observed(machine, code.constant_event(instruction.inputs[0]));
  }
  // The graph may lead a raised event to its handler by way of a Wait that does not wait.
  const std::vector<Address>& next = graph[address].next;
  return (instruction.op == Op::Raise || instruction.op == Op::Unwind) &&
         !machine.watchers.empty() && std::any_of(next.begin(), next.end(), [&](Address later) {
           return code.instructions[later].op == Op::Wait;
         });
}

}  // namespace

void find_reachable_operations(Code& code, const FlowGraph& graph) {
  const auto is = [&](Op op) {
    return [&code, op](Address address) { return code.instructions[address].op == op; };
  };
  const auto any = [](Op /*op*/) { return true; };
  mark_all_before(&Facts::may_create, code, graph, is(Op::Create), any);
  mark_all_before(&Facts::may_send, code, graph, is(Op::Create), any);
  mark_all_before(&Facts::may_send, code, graph, is(Op::Send), any);
  mark_all_before(
      &Facts::may_be_observed, code, graph,
      [&](Address address) { return may_show_something(code, graph, address); },
      [](Op op) { return !lets_others_move(op); });
}

}  // namespace plateau::frontend
