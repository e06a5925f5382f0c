// The parts of a machine's state that its future can depend on.
#pragma once

#include <cstddef>

#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

template <typename Visit>
[[gnu::always_inline]] inline void for_each_live_variable(const Code& code,
                                                          const MachineState& state,
                                                          const Visit& visit) {
  code.facts[state.address()].live_variables.for_each(state.frames.front().base, visit);
}

template <typename Visit>
[[gnu::always_inline]] inline void for_each_live_local(const Code& code, const MachineState& state,
                                                       const Visit& visit) {
  for (const Frame& frame : state.frames) {
    const Instruction& instruction = code.instructions[frame.address];
    const bool is_calling = &frame != &state.frames.back();
    const bool awaits_local = is_calling && instruction.result.space == Space::Local;
    const std::size_t awaited = awaits_local ? instruction.result.index : SIZE_MAX;
    const auto visit_local = [&](std::size_t local) __attribute__((always_inline)) {
      if (local != awaited) visit(frame.base + local);
    };
    code.facts[frame.address + (is_calling ? 1 : 0)].live_locals.for_each(
        code.functions[instruction.function].local_count, visit_local);
  }
}

template <typename Visit>
[[gnu::always_inline]] inline void for_each_live_slot(const Code& code, const MachineState& state,
                                                      const Visit& visit) {
  for_each_live_variable(code, state, visit);
  for_each_live_local(code, state, visit);
}

// A caller that has nothing left to do but return need not be remembered.
bool is_finished(const Code& code, const MachineState& state, std::size_t frame);

// Whether two live states of one machine agree on all that is live in the code.
bool same_situation(const Code& code, const MachineState& left, const MachineState& right);

}  // namespace plateau::frontend
