// Visits every node of a function's body, parents first.
#pragma once

#include "frontend/typed_tree/body.h"

namespace plateau::frontend {

template <typename OnExpr>
void walk_tree(const Expr& expr, const OnExpr& on_expr) {
  on_expr(expr);
  for (const Expr& operand : expr.operands) walk_tree(operand, on_expr);
}

template <typename OnStmt, typename OnExpr>
void walk_tree(const Stmt& stmt, const OnStmt& on_stmt, const OnExpr& on_expr) {
  on_stmt(stmt);
  for (const Expr& operand : stmt.operands) walk_tree(operand, on_expr);
  for (const Stmt& inner : stmt.body) walk_tree(inner, on_stmt, on_expr);
}

}  // namespace plateau::frontend
