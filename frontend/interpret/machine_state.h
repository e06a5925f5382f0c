// One machine's whole state, apart from its queue.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "engine/model.h"
#include "frontend/bytecode/code.h"
#include "frontend/interpret/slots.h"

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

// What ValueRules remember of a machine. No program sees it.
struct Note {
  std::uint32_t tag = 0;
  std::uint64_t key = 0;
  std::int64_t value = 0;

  auto operator<=>(const Note&) const = default;
};

struct MachineState {
  const Identity* self = nullptr;
  Condition condition = Condition::Alive;
  // It is in the middle of an atomic block that others could tell from two: nobody else may move.
  bool is_mid_block = false;
  std::uint32_t created = 0;
  std::vector<StateIndex> states;  // The current one is last. More than one only after `push`.
  std::vector<Frame> frames;
  Slots slots;              // The variables, then each frame's locals.
  std::vector<Note> notes;  // Sorted.
  Failure failure;

  Address address() const { return frames.back().address; }
  void add_note(const Note& note) { notes.insert(std::ranges::upper_bound(notes, note), note); }
  void fail(Failure cause) {
    condition = Condition::Failed;
    is_mid_block = false;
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

// Whether a step that has made its choices also does the operation that it has come to. One that
// finishes an atomic block must first let the others move.
inline bool goes_on_to_operate(const Code& code, const MachineState& state, bool began_mid_block) {
  if (state.condition != Condition::Alive || is_waiting(code, state)) return false;
  return !began_mid_block || !lets_others_move(next_op(code, state));
}

inline engine::Heat heat_of(const Code& code, const MachineState& state) {
  if (state.states.empty()) return engine::Heat::Warm;
  const StateCode& current = machine_of(code, state).states[state.states.back()];
  return current.is_hot    ? engine::Heat::Hot
         : current.is_cold ? engine::Heat::Cold
                           : engine::Heat::Warm;
}

// Blocked in `receive`, or a monitor in a hot state.
inline bool must_not_end(const Code& code, const MachineState& state) {
  const MachineCode& machine = machine_of(code, state);
  const Op op = next_op(code, state);
  return op == Op::Receive ||
         (op == Op::Wait && machine.is_monitor && machine.states[state.states.back()].is_hot);
}

}  // namespace plateau::frontend
