// PVerifier's part of the language. It is parsed, so that a slip in it hides no code, and dropped.
#include "frontend/parse/grammar.h"

namespace plateau::frontend {
namespace {

void note_proof_syntax(Cursor& in, tree::Program& program) {
  if (program.proof_parts++ == 0) program.first_proof_part = in.peek().position;
}

// One word, and what it claims.
void skip_claim(Cursor& in) {
  in.take();
  if (in.at(TokenKind::Name) && in.at(":", 1)) {
    in.take();
    in.take();
  }
  parse_expression(in);
  in.expect(";");
}

void skip_goals(Cursor& in) {
  do {
    if (!in.accept("*") && !in.accept("default")) parse_expression(in);
  } while (in.accept(","));
}

void skip_proof_step(Cursor& in) {
  in.expect("prove");
  skip_goals(in);
  if (in.accept("using")) skip_goals(in);
  if (in.accept("except")) skip_goals(in);
  in.expect(";");
}

void skip_proof_block(Cursor& in) {
  const bool is_proof = in.take().text == "Proof";
  if (in.at(TokenKind::Name)) in.take();
  in.expect("{");
  while (!in.accept("}")) {
    if (is_proof) {
      skip_proof_step(in);
    } else if (in.at("invariant")) {
      skip_claim(in);
    } else {
      in.fail_expecting("'invariant' or '}'", {"invariant"});
    }
  }
}

// Its signature is kept, for the code that calls it.
tree::Function parse_pure(Cursor& in, tree::Program& program) {
  in.take();
  tree::Function function = parse_signature(in, program);
  function.is_pure = true;
  if (in.accept("=")) parse_expression(in);
  in.expect(";");
  return function;
}

}  // namespace

bool parse_proof_declaration(Cursor& in, tree::Program& program) {
  const bool is_condition = in.at("init") && in.at("-", 1) && in.at("condition", 2);
  if (!is_condition && !in.at_any({"invariant", "axiom", "pure", "Lemma", "Theorem", "Proof"})) {
    return false;
  }
  note_proof_syntax(in, program);
  if (is_condition) {
    in.take();
    in.take();
  }
  if (in.at("pure")) {
    program.functions.push_back(parse_pure(in, program));
  } else if (in.at_any({"Lemma", "Theorem", "Proof"})) {
    skip_proof_block(in);
  } else {
    skip_claim(in);
  }
  return true;
}

bool parse_contract(Cursor& in, tree::Program& program, tree::Function& function) {
  if (!in.at_any({"return", "requires", "ensures"})) return false;
  note_proof_syntax(in, program);
  if (in.accept("return")) {
    in.expect("(");
    in.expect_name("a name for the result");
    in.expect(":");
    function.result = parse_type(in);
    in.expect(")");
    in.expect(";");
  }
  while (in.at_any({"requires", "ensures"})) skip_claim(in);
  return true;
}

void skip_loop_invariants(Cursor& in, tree::Program& program) {
  while (in.at("invariant") && !in.at("=", 1) && !in.at(".", 1) && !in.at("[", 1) &&
         !in.at("+=", 1) && !in.at("-=", 1)) {
    note_proof_syntax(in, program);
    skip_claim(in);
  }
}

std::optional<tree::Expr> parse_proof_prefix(Cursor& in) {
  const bool quantifies =
      in.at_any({"forall", "exists"}) && (in.at("new", 1) || (in.at("(", 1) && in.at(":", 3)));
  if (!quantifies && !(in.at_any({"inflight", "sent"}) && in.at(TokenKind::Name, 1))) {
    return std::nullopt;
  }
  const tree::Name word = in.take();
  if (quantifies) {
    in.accept("new");
    in.expect("(");
    do {
      in.expect_name("a variable name");
      in.expect(":");
      parse_type(in);
    } while (in.accept(","));
    in.expect(")");
    in.expect(":");
    in.expect(":");
  }
  parse_expression(in);
  return tree::Expr{.kind = ExprKind::Default, .token = word, .start = word.position};
}

}  // namespace plateau::frontend
