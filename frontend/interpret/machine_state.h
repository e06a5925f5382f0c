// One machine's whole state, apart from its queue.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

// Also thrown inside the interpreter, which fills in the address.
struct Failure {
  ErrorKind kind = ErrorKind::Runtime;
  std::string message;
  Address address = 0;
};

enum class Condition : std::uint8_t {
  Alive,  // Rests before the instruction of its top frame.
  Halted,
  Stuck,  // On a failed assumption.
  Failed,
};

struct Frame {
  Address address = 0;     // Of the next instruction; below the top frame, of the call.
  std::uint32_t base = 0;  // Where its locals begin among the slots.

  bool operator==(const Frame&) const = default;
};

struct MachineState {
  const Identity* self = nullptr;
  Condition condition = Condition::Alive;
  std::uint32_t created = 0;
  std::vector<StateIndex> states;  // The current one is last. More than one only after `push`.
  std::vector<Frame> frames;
  std::vector<Value> slots;  // The variables, then each frame's locals.
  Failure failure;

  Address address() const { return frames.back().address; }
  void fail(Failure cause) {
    condition = Condition::Failed;
    failure = std::move(cause);
  }
};

inline const MachineCode& machine_of(const Code& code, const MachineState& state) {
  return code.machines[state.self->machine];
}

// Op::Nop unless the machine is alive.
inline Op next_op(const Code& code, const MachineState& state) {
  return state.condition == Condition::Alive ? code.instructions[state.address()].op : Op::Nop;
}

inline bool is_waiting(const Code& code, const MachineState& state) {
  const Op op = next_op(code, state);
  return op == Op::Wait || op == Op::Receive;
}

// Blocked in `receive`, or a monitor in a hot state.
inline bool must_not_end(const Code& code, const MachineState& state) {
  const MachineCode& machine = machine_of(code, state);
  const Op op = next_op(code, state);
  return op == Op::Receive ||
         (op == Op::Wait && machine.is_monitor && machine.states[state.states.back()].is_hot);
}

}  // namespace plateau::frontend
