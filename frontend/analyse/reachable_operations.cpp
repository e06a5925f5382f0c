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

bool raises(const Instruction& instruction) {
  return instruction.op == Op::Raise || instruction.op == Op::Unwind;
}

// The graph may lead a raised event to its handler by way of a Wait that does not wait.
bool may_be_passed(const Code& code, const FlowGraph& graph, Address address) {
  const Op op = code.instructions[address].op;
  if (op != Op::Wait) return !lets_others_move(op);
  const Addresses& previous = graph[address].previous;
  return std::any_of(previous.begin(), previous.end(),
                     [&](Address earlier) { return raises(code.instructions[earlier]); });
}

// Leaves only the nodes from which the edges `ahead` lead on for ever.
void keep_endless(std::vector<bool>& kept, const FlowGraph& graph, Addresses Flow::* ahead,
                  Addresses Flow::* behind) {
  std::vector<std::size_t> ways_on(graph.size());
  std::vector<Address> dead_ends;
  for (Address address = 0; address < graph.size(); ++address) {
    for (const Address other : graph[address].*ahead) ways_on[address] += kept[other] ? 1 : 0;
    if (kept[address] && ways_on[address] == 0) dead_ends.push_back(address);
  }
  while (!dead_ends.empty()) {
    const Address address = dead_ends.back();
    dead_ends.pop_back();
    kept[address] = false;
    for (const Address other : graph[address].*behind) {
      if (kept[other] && --ways_on[other] == 0) dead_ends.push_back(other);
    }
  }
}

// A machine that announces without end starves those that could cool a spec, whoever listens.
void find_starving_announcements(Code& code, const FlowGraph& graph) {
  std::vector<bool> recurs(graph.size());
  for (Address address = 0; address < graph.size(); ++address)
    recurs[address] = may_be_passed(code, graph, address);
  keep_endless(recurs, graph, &Flow::next, &Flow::previous);
  keep_endless(recurs, graph, &Flow::previous, &Flow::next);
  for (Address address = 0; address < graph.size(); ++address) {
    code.facts[address].may_starve_others =
        recurs[address] && code.instructions[address].op == Op::Announce;
  }
}

bool may_show_something(const Code& code, const FlowGraph& graph, Address address) {
  const Instruction& instruction = code.instructions[address];
  const MachineCode& machine = code.machine_at(address);
  if (instruction.op == Op::Show || instruction.op == Op::Announce) {
    return code.facts[address].may_starve_others ||
           code.is_observed(machine, code.constant_event(instruction.inputs[0]));
  }
  const Addresses& next = graph[address].next;
  return raises(instruction) && (!machine.watchers.empty() || code.has_hot_states) &&
         std::any_of(next.begin(), next.end(),
                     [&](Address later) { return code.instructions[later].op == Op::Wait; });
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
  if (code.has_hot_states) find_starving_announcements(code, graph);
  mark_all_before(
      &Facts::may_be_observed, code, graph,
      [&](Address address) { return may_show_something(code, graph, address); },
      [](Op op) { return !lets_others_move(op); });
}

}  // namespace plateau::frontend
