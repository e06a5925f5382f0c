#include "frontend/analyse/reachable_operations.h"

namespace plateau::frontend {
namespace {

void mark_all_before(Op op, bool Facts::* mark, Code& code, const FlowGraph& graph) {
  std::vector<Address> todo;
  for (Address address = 0; address < graph.size(); ++address) {
    if (code.instructions[address].op == op) todo.push_back(address);
  }
  while (!todo.empty()) {
    const Address address = todo.back();
    todo.pop_back();
    if (std::exchange(code.facts[address].*mark, true)) continue;
    todo.insert(todo.end(), graph[address].previous.begin(), graph[address].previous.end());
  }
}

}  // namespace

void find_reachable_operations(Code& code, const FlowGraph& graph) {
  mark_all_before(Op::Create, &Facts::may_create, code, graph);
  mark_all_before(Op::Create, &Facts::may_send, code, graph);
  mark_all_before(Op::Send, &Facts::may_send, code, graph);
}

}  // namespace plateau::frontend
