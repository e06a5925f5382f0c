#include "frontend/bytecode/code.h"

#include <algorithm>

namespace plateau::frontend {

const HandlerCode* StateCode::handler(EventIndex event) const {
  const auto found =
      std::partition_point(handlers.begin(), handlers.end(),
                           [event](const HandlerCode& other) { return other.event < event; });
  return found != handlers.end() && found->event == event ? &*found : nullptr;
}

bool Code::permits(std::uint32_t event_set, EventIndex event) const {
  const EventSet& set = event_sets[event_set];
  return !set || std::binary_search(set->begin(), set->end(), event);
}

bool Code::is_observed(const MachineCode& sender, std::optional<EventIndex> event) const {
  return std::any_of(sender.watchers.begin(), sender.watchers.end(),
                     [&](std::uint32_t root) { return !event || observes(root, *event); });
}

std::optional<EventIndex> Code::constant_event(Operand operand) const {
  if (operand.space != Space::Constant) return std::nullopt;
  return static_cast<EventIndex>(constants[operand.index].integer());
}

Place Code::place(Position position) const {
  if (position.line == 0) return {};
  return {files[position.file], position.line, position.column};
}

Code copy_of(const Code& code, engine::Budget& budget) {
  constexpr std::size_t kBytesOfInputs = 32;
  budget.reserve(code.instructions.size() * (sizeof(Instruction) + kBytesOfInputs + sizeof(Facts)) +
                 code.functions.size() * sizeof(FunctionCode) +
                 code.constants.size() * sizeof(Value));
  return code;
}

}  // namespace plateau::frontend
