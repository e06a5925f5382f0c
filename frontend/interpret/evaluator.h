// The instructions that work on values alone. A run-time error is thrown as a Failure.
#pragma once

#include <cstdint>
#include <string>

#include "frontend/interpret/coverage.h"
#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

// The operands of the running function. Good until a frame is added or removed.
class Registers {
 public:
  Registers(const Code& code, MachineState& state)
      : constants_(code.constants.data()),
        variables_(state.slots.data()),
        locals_(variables_ + state.frames.back().base) {}

  const Value& operator[](Operand operand) const {
    if (operand.space == Space::None) return null_;
    return operand.space == Space::Constant ? constants_[operand.index] : slot(operand);
  }

  Value& slot(Operand operand) const {
    return (operand.space == Space::Local ? locals_ : variables_)[operand.index];
  }

  void write(Operand operand, Value value) const {
    if (operand.space != Space::None) slot(operand) = std::move(value);
  }

 private:
  const Value* constants_;
  Value* variables_;
  Value* locals_;
  Value null_;
};

class Evaluator {
 public:
  // What is not done in constant time is added to `work`.
  Evaluator(const Code& code, MachineState& state, std::uint64_t& work,
            Coverage* coverage = nullptr)
      : code_(code),
        self_(*state.self),
        registers_(code, state),
        work_(work),
        coverage_(coverage) {}

  const Registers& registers() const { return registers_; }

  // Makes the work of an update the same whether or not it has to copy, which caches can change.
  void ignore_sharing(bool ignores) { ignores_sharing_ = ignores; }
  // The same, where most updates are in place.
  void expect_little_sharing(bool expects) { expects_little_sharing_ = expects; }

  Value compute(const Instruction& instruction);
  void update(const Instruction& instruction);
  std::string format(const Instruction& instruction);

 private:
  const Value& input(const Instruction& instruction, std::size_t i) const {
    return registers_[instruction.inputs[i]];
  }

  void charge(std::uint64_t values) { work_ += values / 4; }
  Value arithmetic(Op op, const Value& left, const Value& right);
  Value tuple(const Instruction& instruction);
  bool contains(const Value& collection, const Value& item);
  Value listed(const Value& map, Op op);
  Value payload(const Instruction& instruction);
  std::size_t item_at(const Value& compound, const Value& key) const;
  void update_within(Value& part, const Instruction& instruction, std::size_t depth);
  void change(Value& container, const Instruction& instruction);
  void change_entry(Value& set_or_map, const Instruction& instruction, const Value& key,
                    Value value);

  const Code& code_;
  const Identity& self_;
  Registers registers_;
  std::uint64_t& work_;
  Coverage* coverage_;
  bool ignores_sharing_ = false;
  bool expects_little_sharing_ = false;
};

}  // namespace plateau::frontend
