#include "frontend/interpret/live_slots.h"

namespace plateau::frontend {

bool is_finished(const Code& code, const MachineState& state, std::size_t frame) {
  if (frame + 1 == state.frames.size()) return false;
  if (frame > 0 && code.instructions[state.frames[frame - 1].address].result.space != Space::None) {
    return false;
  }
  for (Address address = state.frames[frame].address + 1;;) {
    const Instruction& next = code.instructions[address];
    if (next.op == Op::Return) return next.inputs.empty() || next.inputs[0].space == Space::None;
    if (next.op == Op::Nop) {
      ++address;
    } else if (next.op == Op::Jump && next.target > address) {
      address = next.target;
    } else {
      return false;
    }
  }
}

bool same_situation(const Code& code, const MachineState& left, const MachineState& right) {
  if (left.frames != right.frames || left.states != right.states) return false;
  bool is_same = true;
  for_each_live_slot(code, left, [&](std::size_t slot) {
    is_same = is_same && identical(left.slots[slot], right.slots[slot]);
  });
  return is_same;
}

}  // namespace plateau::frontend
