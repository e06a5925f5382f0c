#include "frontend/analyse/ignored_events.h"

#include <vector>

namespace plateau::frontend {
namespace {

void number_ignorable_events(Code& code) {
  code.ignorable.assign(code.events.size(), 0);
  std::uint32_t next = 1;
  for (const MachineCode& machine : code.machines) {
    for (const StateCode& state : machine.states) {
      for (const HandlerCode& handler : state.handlers) {
        if (machine.is_monitor || handler.kind != HandlerKind::Ignore ||
            code.ignorable[handler.event] != 0)
          continue;
        code.ignorable[handler.event] = next;
        next <<= 1;
      }
    }
  }
}

// An event that has no handler is heeded too: it is an error, or halts.
std::uint32_t heeded_at(const Code& code, Address address) {
  const Instruction& instruction = code.instructions[address];
  const MachineCode& machine = code.machine_at(address);
  std::uint32_t heeded = 0;
  if (instruction.op == Op::Receive) {
    for (const ReceiveTarget& one : code.receives[instruction.detail])
      heeded |= code.ignorable[one.event];
  } else if (instruction.op == Op::Wait) {
    heeded = UINT32_MAX;
    for (const HandlerCode& handler : machine.states[instruction.detail].handlers) {
      if (!machine.pushes && !handler.has_driver()) heeded &= ~code.ignorable[handler.event];
    }
  }
  return heeded;
}

}  // namespace

void find_ignored_events(Code& code, const FlowGraph& graph) {
  number_ignorable_events(code);
  std::vector<Address> todo;
  const auto add = [&](Address address, std::uint32_t heeded) {
    std::uint32_t& known = code.facts[address].heeded;
    if ((heeded & ~known) != 0) todo.push_back(address);
    known |= heeded;
  };
  for (Address address = 0; address < code.instructions.size(); ++address)
    add(address, heeded_at(code, address));
  while (!todo.empty()) {
    const Address address = todo.back();
    todo.pop_back();
    for (const Address earlier : graph[address].previous) add(earlier, code.facts[address].heeded);
  }
}

}  // namespace plateau::frontend
