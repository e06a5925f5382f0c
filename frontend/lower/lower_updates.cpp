#include "frontend/lower/lower_updates.h"

#include <algorithm>
#include <array>

#include "frontend/lower/lower_expressions.h"

namespace plateau::frontend {
namespace {

// Both expressions are the same variable or the same part of one, by keys that have no effect.
bool same_place(const Expr& left, const Expr& right) {
  constexpr std::array kPure{ExprKind::Local,       ExprKind::Variable, ExprKind::Field,
                             ExprKind::Element,     ExprKind::Int,      ExprKind::String,
                             ExprKind::EnumElement, ExprKind::This,     ExprKind::Add,
                             ExprKind::Subtract};
  return left.kind == right.kind && std::ranges::count(kPure, left.kind) != 0 &&
         left.index == right.index && left.integer == right.integer && left.texts == right.texts &&
         std::ranges::equal(left.operands, right.operands, same_place);
}

bool is_variable(const Expr& expr) {
  return expr.kind == ExprKind::Local || expr.kind == ExprKind::Variable;
}

TypeKind kind_of(const Emitter& out, const Expr& expr) {
  return out.type(expr.type).kind;
}

Operand key_of(Emitter& out, const Expr& part) {
  return part.kind == ExprKind::Field ? out.constants().integer(part.index)
                                      : lower_expression(out, part.operands[1]);
}

bool is_loose(const Emitter& out, const Expr& container) {
  return out.context().code.loose_types[container.type];
}

// An update of the place, so far with only the keys that lead to it.
Instruction reach(Emitter& out, const Expr& place) {
  if (is_variable(place)) return {.result = lower_expression(out, place), .type = place.type};
  Instruction update = reach(out, place.operands[0]);
  update.inputs.push_back(key_of(out, place));
  update.can_fail =
      update.can_fail || place.kind == ExprKind::Element || is_loose(out, place.operands[0]);
  ++update.detail;
  return update;
}

void emit_update(Emitter& out, const Stmt& stmt, const Expr& container, Instruction update) {
  const TypeKind kind = kind_of(out, container);
  if (kind == TypeKind::Map || stmt.kind == StmtKind::Add) {
    const Expr& key = update.op == Op::Assign ? stmt.operands[0].operands[1] : stmt.operands[1];
    out.refuse_null_key(stmt.position, key, update.inputs[update.detail], container.type);
  }
  const bool may_insert = update.op == Op::Assign || update.op == Op::Insert;
  if (may_insert && (kind == TypeKind::Set || kind == TypeKind::Map)) {
    out.context().order_uses.insertions[container.type].push_back(out.here());
  }
  out.emit(stmt.position, std::move(update));
}

}  // namespace

void lower_assignment(Emitter& out, const Stmt& stmt) {
  const Expr& place = stmt.operands[0];
  if (is_variable(place))
    return out.move(stmt.position, lower_expression(out, place),
                    lower_expression(out, stmt.operands[1]));
  const Expr& container = place.operands[0];
  Instruction update = reach(out, container);
  update.op = Op::Assign;
  update.inputs.push_back(key_of(out, place));
  update.inputs.push_back(lower_expression(out, stmt.operands[1]));
  update.can_fail = update.can_fail || kind_of(out, container) == TypeKind::Seq ||
                    kind_of(out, container) == TypeKind::Set || is_loose(out, container);
  emit_update(out, stmt, container, std::move(update));
}

// An insertion at either end of a sequence cannot fail, so a log that nobody reads can go.
void lower_insertion(Emitter& out, const Stmt& stmt) {
  const Expr& place = stmt.operands[0];
  const Expr& key = stmt.operands[1];
  const bool is_seq = kind_of(out, place) == TypeKind::Seq;
  const bool prepends = is_seq && key.kind == ExprKind::Int && key.integer == 0;
  const bool appends = is_seq && key.kind == ExprKind::SizeOf &&
                       same_place(key.operands[0], place) && !makes_call(stmt.operands[2]);
  Instruction update = reach(out, place);
  update.op = appends ? Op::Append : Op::Insert;
  update.keeps_order = is_seq;
  if (!appends) update.inputs.push_back(lower_expression(out, key));
  if (appends && update.can_fail) lower_expression(out, key);  // A missing key fails there first.
  if (stmt.kind == StmtKind::Insert) {
    update.inputs.push_back(lower_expression(out, stmt.operands[2]));
    update.can_fail = update.can_fail || !(prepends || appends);
  }
  emit_update(out, stmt, place, std::move(update));
}

void lower_removal(Emitter& out, const Stmt& stmt) {
  Instruction update = reach(out, stmt.operands[0]);
  update.op = Op::Remove;
  update.inputs.push_back(lower_expression(out, stmt.operands[1]));
  update.can_fail = update.can_fail || kind_of(out, stmt.operands[0]) == TypeKind::Seq;
  emit_update(out, stmt, stmt.operands[0], std::move(update));
}

}  // namespace plateau::frontend
