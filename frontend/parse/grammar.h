// The rules of the grammar that its parts share.
#pragma once

#include <string_view>
#include <vector>

#include "frontend/parse/cursor.h"
#include "frontend/parse/tree.h"

namespace plateau::frontend {

// expressions.cpp
tree::Type parse_type(Cursor& in);
tree::Expr parse_expression(Cursor& in);
tree::Expr parse_string(Cursor& in, ExprKind kind);

// statements.cpp
tree::Names parse_events(Cursor& in);
tree::StateName parse_state_name(Cursor& in);
void parse_variables(Cursor& in, tree::Program& program, std::vector<tree::Variable>& variables);
tree::Function parse_function(Cursor& in, tree::Program& program);
tree::Function parse_anonymous_function(Cursor& in, tree::Program& program);
tree::Function parse_signature(Cursor& in, tree::Program& program);  // From the name on.

// proofs.cpp. Each takes nothing unless the cursor is at what it parses.
bool parse_proof_declaration(Cursor& in, tree::Program& program);
bool parse_contract(Cursor& in, tree::Program& program, tree::Function& function);
void skip_loop_invariants(Cursor& in, tree::Program& program);
std::optional<tree::Expr> parse_proof_prefix(Cursor& in);

// machines.cpp
std::optional<DeclaredLimit> parse_limit(Cursor& in, tree::Program& program);
tree::Machine parse_machine(Cursor& in, tree::Program& program);

// modules.cpp
tree::Module parse_module(Cursor& in);
tree::Test parse_test(Cursor& in, tree::Program& program);

}  // namespace plateau::frontend
