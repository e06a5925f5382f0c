// Entering and leaving a function.
#pragma once

#include "frontend/interpret/evaluator.h"
#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

inline void push_call(const Code& code, MachineState& state, const Instruction& call) {
  const FunctionCode& callee = code.functions[call.detail];
  const auto base = static_cast<std::uint32_t>(state.slots.size());
  state.slots.add(callee.local_count);
  const Registers caller(code, state);
  for (std::size_t i = 0; i < call.inputs.size(); ++i) {
    state.slots[base + i] = caller[call.inputs[i]];
  }
  state.frames.push_back({callee.entry, base});
}

// For a machine that has come to a Return. False if there was no caller.
inline bool pop_call(const Code& code, MachineState& state) {
  const std::vector<Operand>& inputs = code.instructions[state.address()].inputs;
  Value result = inputs.empty() ? Value() : Registers(code, state)[inputs[0]];
  state.slots.keep(state.frames.back().base);
  state.frames.pop_back();
  if (state.frames.empty()) return false;
  Registers(code, state).write(code.instructions[state.address()].result, std::move(result));
  ++state.frames.back().address;
  return true;
}

}  // namespace plateau::frontend
