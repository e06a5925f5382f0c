// Tells what an instruction is about to do with the marked values among its operands.
#pragma once

#include <cstdint>

#include "frontend/condense/marks.h"
#include "frontend/interpret/evaluator.h"

namespace plateau::frontend {

enum class Relation : std::uint8_t { None, Equality, Order };

class MarkUses {
 public:
  virtual ~MarkUses() = default;

  // The very value matters.
  virtual void use(const Value& marked) = 0;
  // Two ints or two strings, of which one at least is marked.
  virtual void compare(const Value& left, const Value& right, Relation relation) = 0;
};

// Copying is no use. What this does not know of an instruction is one.
void inspect(const Code& code, const Instruction& instruction, const Registers& registers,
             MarkUses& uses);
// As for `left == right`.
void inspect_equality(const Code& code, const Value& left, const Value& right, MarkUses& uses);

}  // namespace plateau::frontend
