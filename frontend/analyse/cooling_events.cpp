#include "frontend/analyse/cooling_events.h"

#include <set>

namespace plateau::frontend {
namespace {

bool may_cool(const Code& code, const MachineCode& monitor, std::uint32_t driver) {
  std::set<std::uint32_t> seen{driver};
  for (std::vector<std::uint32_t> todo{driver}; !todo.empty();) {
    const std::uint32_t function = todo.back();
    todo.pop_back();
    for (Address address = code.functions[function].entry;
         address < code.instructions.size() && code.instructions[address].function == function;
         ++address) {
      const Instruction& instruction = code.instructions[address];
      const bool enters = instruction.op == Op::Enter || instruction.op == Op::Push;
      if (instruction.op == Op::Raise || instruction.op == Op::Pop ||
          (enters && !monitor.states[instruction.detail].is_hot))
        return true;
      if (!enters && instruction.op != Op::Call) continue;
      const std::uint32_t next =
          enters ? monitor.states[instruction.detail].entry : instruction.detail;
      if (seen.insert(next).second) todo.push_back(next);
    }
  }
  return false;
}

}  // namespace

std::vector<std::string> find_cooling_events(const Code& code, const MachineCode& monitor,
                                             StateIndex state) {
  std::vector<std::string> events;
  for (const HandlerCode& handler : monitor.states[state].handlers) {
    if (handler.has_driver() && may_cool(code, monitor, handler.driver))
      events.push_back(code.events[handler.event].name);
  }
  return events;
}

}  // namespace plateau::frontend
