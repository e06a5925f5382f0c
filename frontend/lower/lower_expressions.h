// Expressions to instructions.
#pragma once

#include <span>
#include <vector>

#include "frontend/lower/emitter.h"

namespace plateau::frontend {

// Only a call can change a variable while an expression is evaluated.
bool makes_call(const Expr& expr);

// A variable is its own operand, so it is read only when the operand is used. P's compiler does
// the same: in `x + f()`, x is read after the call.
Operand lower_expression(Emitter& out, const Expr& expr);

// From left to right, each one's value fixed before the next is evaluated.
std::vector<Operand> lower_arguments(Emitter& out, std::span<const Expr> arguments);

// The pieces whose texts, one after another, are the text of the expression.
std::vector<Operand> lower_pieces(Emitter& out, const Expr& expr);

// The payload at this place among the operands, which may end before it.
Typed payload_at(std::span<const Expr> exprs, const std::vector<Operand>& operands,
                 std::size_t place);

}  // namespace plateau::frontend
