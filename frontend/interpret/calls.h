// Entering and leaving a function.
#pragma once

#include "frontend/interpret/evaluator.h"
#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

// As resize(), which the compiler does not inline.
inline void add_slots(MachineState& state, std::size_t count) {
  for (; count > 0; --count) state.slots.emplace_back();
}

inline void keep_slots(MachineState& state, std::size_t count) {
  for (std::size_t size = state.slots.size(); size > count; --size) state.slots.pop_back();
}

inline void push_call(const Code& code, MachineState& state, const Instruction& call) {
  const FunctionCode& callee = code.functions[call.detail];
  const auto base = static_cast<std::uint32_t>(state.slots.size());
  add_slots(state, callee.local_count);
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
  keep_slots(state, state.frames.back().base);
  state.frames.pop_back();
  if (state.frames.empty()) return false;
  Registers(code, state).write(code.instructions[state.address()].result, std::move(result));
  ++state.frames.back().address;
  return true;
}

}  // namespace plateau::frontend
