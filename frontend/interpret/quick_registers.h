// As Registers, without a branch.
#pragma once

#include <array>

#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

class QuickRegisters {
 public:
  QuickRegisters(const Code& code, MachineState& state) {
    bases_[static_cast<std::size_t>(Space::None)] = &null_;
    bases_[static_cast<std::size_t>(Space::Constant)] = code.constants.data();
    follow(state);
  }
  QuickRegisters(const QuickRegisters&) = delete;
  QuickRegisters& operator=(const QuickRegisters&) = delete;

  // After a frame has been added or removed.
  void follow(MachineState& state) {
    bases_[static_cast<std::size_t>(Space::Variable)] = state.slots.data();
    bases_[static_cast<std::size_t>(Space::Local)] = state.slots.data() + state.frames.back().base;
  }

  [[gnu::always_inline]] const Value& operator[](Operand operand) const {
    return bases_[static_cast<std::size_t>(operand.space)][operand.index];
  }
  // Of a variable or local.
  [[gnu::always_inline]] Value& slot(Operand operand) const {
    return const_cast<Value&>((*this)[operand]);
  }

 private:
  std::array<const Value*, 4> bases_;
  Value null_;
};

}  // namespace plateau::frontend
