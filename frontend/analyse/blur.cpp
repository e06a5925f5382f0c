#include "frontend/analyse/blur.h"

#include <algorithm>
#include <map>
#include <set>

namespace plateau::frontend {
namespace {

bool compares(Op op) {
  return op == Op::Contains || (op >= Op::Less && op <= Op::NotEqual);
}

bool is_always_harmless(const Instruction& instruction) {
  const Op op = instruction.op;
  return !instruction.can_fail && (op <= Op::Return || op == Op::Exit || op == Op::Enter);
}

// Whether every way from these places comes to a Wait, with no loop and nothing that can fail.
bool always_comes_to_wait(const Code& code, const FlowGraph& graph, std::vector<Address> starts) {
  const auto waits = [&](Address address) { return code.instructions[address].op == Op::Wait; };
  std::map<Address, std::size_t> ways_in;
  for (const Address start : starts) ways_in[start];
  for (std::vector<Address> todo = starts; !todo.empty();) {
    const Address address = todo.back();
    todo.pop_back();
    if (waits(address)) continue;
    if (!is_always_harmless(code.instructions[address])) return false;
    for (const Address next : graph[address].next) {
      if (!ways_in.contains(next)) todo.push_back(next);
      ++ways_in[next];
    }
  }
  // Taking away what nothing leads to leaves the loops.
  std::erase_if(starts, [&](Address start) { return ways_in[start] != 0; });
  while (!starts.empty()) {
    const Address address = starts.back();
    starts.pop_back();
    ways_in.erase(address);
    if (waits(address)) continue;
    for (const Address next : graph[address].next) {
      if (--ways_in[next] == 0) starts.push_back(next);
    }
  }
  return ways_in.empty();
}

bool cannot_fail(const Code& code, const FlowGraph& graph, const MachineCode& monitor) {
  const EventSet& observed = code.event_sets[monitor.receives];
  if (!observed) return false;
  std::set<Address> starts;
  for (const StateCode& state : monitor.states) {
    starts.insert(code.functions[state.entry].entry);
    for (const EventIndex event : *observed) {
      const HandlerCode* handler = state.handler(event);
      if (handler == nullptr || handler->kind == HandlerKind::Defer) return false;
      if (handler->has_driver()) starts.insert(code.functions[handler->driver].entry);
    }
  }
  return always_comes_to_wait(code, graph, {starts.begin(), starts.end()});
}

void detach(Code& code, std::uint32_t monitor) {
  for (MachineCode& machine : code.machines) {
    std::erase_if(machine.watchers,
                  [&](std::uint32_t root) { return code.roots[root] == monitor; });
  }
  std::vector<StateCode>& states = code.machines[monitor].states;
  const bool can_get_hot = std::ranges::any_of(states, &StateCode::is_hot);
  for (StateCode& state : states) {
    state.is_hot = can_get_hot;
    state.is_cold = false;
    for (HandlerCode& handler : state.handlers) handler.kind = HandlerKind::Ignore;
  }
}

}  // namespace

// A loop's condition lies between the target of a jump back and the first branch that must stay.
std::vector<bool> find_blurrable(const Code& code) {
  std::vector<bool> starts_loop(code.instructions.size());
  for (Address address = 0; address < starts_loop.size(); ++address) {
    const Instruction& jump = code.instructions[address];
    if (jump.op == Op::Jump && jump.target <= address) starts_loop[jump.target] = true;
  }
  std::vector<bool> found(starts_loop.size());
  bool is_in_condition = false;
  for (Address address = 0; address < found.size(); ++address) {
    const Instruction& instruction = code.instructions[address];
    const bool must_stay = branches(instruction.op) && instruction.detail == 0;
    is_in_condition = (is_in_condition || starts_loop[address]) && !must_stay;
    found[address] = compares(instruction.op) && !is_in_condition && !instruction.can_fail;
  }
  return found;
}

void blur(Code& code, const FlowGraph& graph, std::span<const Address> comparisons) {
  std::set<std::uint32_t> monitors;
  for (const Address address : comparisons) {
    Instruction& comparison = code.instructions[address];
    const std::uint32_t machine = code.functions[comparison.function].machine;
    if (code.machines[machine].is_monitor) {
      monitors.insert(machine);
    } else {
      comparison.op = Op::Choose;
      comparison.inputs.clear();
    }
  }
  for (const std::uint32_t monitor : monitors) {
    if (cannot_fail(code, graph, code.machines[monitor])) detach(code, monitor);
  }
}

bool has_less_data(const Code& exact, const Code& blurred) {
  for (Address address = 0; address < exact.instructions.size(); ++address) {
    const Instruction& before = exact.instructions[address];
    const bool makes_data = (before.op >= Op::Add && before.op <= Op::Multiply) ||
                            updates(before.op) ||
                            (before.op == Op::Choose && !before.inputs.empty());
    if (makes_data && before.result.space != Space::None &&
        blurred.instructions[address].result.space == Space::None)
      return true;
  }
  return false;
}

}  // namespace plateau::frontend
