// Functions and their statements.
#include <string>
#include <utility>

#include "frontend/parse/grammar.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

class BodyParser {
 public:
  BodyParser(Cursor& in, tree::Program& program) : in_(in), program_(program) {}

  void parameters(tree::Function& function) {
    in_.expect("(");
    if (in_.accept(")")) return;
    do {
      const tree::Name name = in_.expect_name("a parameter name");
      in_.expect(":");
      function.parameters.push_back({name, typed()});
    } while (in_.accept(","));
    in_.expect(")");
  }

  void variables(std::vector<tree::Variable>& variables) {
    in_.take();
    const tree::Names names = in_.expect_names("a variable name");
    in_.expect(":");
    const std::uint32_t type = typed();
    for (const tree::Name& name : names) variables.push_back({name, type});
    if (in_.at("=")) {
      in_.fail(in_.peek().position,
               "a declaration cannot give a value; assign it in a statement of its own");
    }
    in_.expect(";");
  }

  void body(tree::Function& function) {
    function.body = {StmtKind::Block, in_.peek().position};
    in_.expect("{");
    while (in_.at("var")) in_.recovering([&] { variables(function.locals); });
    rest_of_block(*function.body);
  }

 private:
  std::uint32_t typed() {
    program_.variable_types.push_back(parse_type(in_));
    return static_cast<std::uint32_t>(program_.variable_types.size() - 1);
  }

  void rest_of_block(tree::Stmt& block) {
    while (!in_.closes(block.position, {"on", "entry", "exit", "defer", "ignore", "state", "start",
                                        "hot", "cold", "fun", "spec", "case"})) {
      in_.recovering([&] { statement(block.body); });
    }
  }

  // Parses in place, to keep the frames of deep recursion small.
  void statement(std::vector<tree::Stmt>& into) {
    const Cursor::Level level(in_);
    tree::Stmt& stmt = into.emplace_back();
    stmt.position = in_.peek().position;
    if (in_.accept(";")) return;
    if (in_.accept("{")) return rest_of_block(stmt);
    if (starts(stmt, "if", StmtKind::If)) return conditional(stmt);
    if (starts(stmt, "while", StmtKind::While)) return conditional(stmt);
    if (starts(stmt, "foreach", StmtKind::Foreach)) return foreach_loop(stmt);
    if (starts(stmt, "receive", StmtKind::Receive)) return receive(stmt);
    simple_statement(stmt);
    in_.expect(";");
  }

  bool starts(tree::Stmt& stmt, std::string_view word, StmtKind kind) {
    if (!in_.accept(word)) return false;
    stmt.kind = kind;
    return true;
  }

  void operand(tree::Stmt& stmt) { stmt.operands.push_back(parse_expression(in_)); }

  void further_operands(tree::Stmt& stmt) {
    while (in_.accept(",")) operand(stmt);
  }

  void conditional(tree::Stmt& stmt) {
    in_.expect("(");
    if (in_.at(TokenKind::Name) && in_.at("=", 1)) {
      in_.fail(in_.peek(1).position, "'=' assigns; to compare, write '=='");
    }
    operand(stmt);
    in_.expect(")");
    controlled_statement(stmt);
    if (stmt.kind == StmtKind::If && in_.accept("else")) statement(stmt.body);
  }

  void foreach_loop(tree::Stmt& stmt) {
    in_.expect("(");
    const tree::Name item = in_.expect_name("the loop's variable");
    stmt.operands.push_back({.kind = ExprKind::Local, .token = item, .start = item.position});
    in_.expect("in");
    operand(stmt);
    in_.expect(")");
    controlled_statement(stmt);
  }

  void controlled_statement(tree::Stmt& stmt) {
    if (stmt.kind != StmtKind::If) skip_loop_invariants(in_, program_);
    statement(stmt.body);
  }

  void receive(tree::Stmt& stmt) {
    in_.expect("{");
    do {
      in_.expect("case");
      tree::Names events = parse_events(in_);
      in_.expect(":");
      stmt.cases.push_back({std::move(events), parse_anonymous_function(in_, program_)});
    } while (!in_.accept("}"));
  }

  void simple_statement(tree::Stmt& stmt) {
    if (starts(stmt, "break", StmtKind::Break) || starts(stmt, "continue", StmtKind::Continue)) {
      return;
    }
    if (starts(stmt, "return", StmtKind::Return)) {
      if (!in_.at_any({";", "}"})) operand(stmt);
    } else if (starts(stmt, "assert", StmtKind::Assert) ||
               starts(stmt, "assume", StmtKind::Assume)) {
      operand(stmt);
      if (in_.accept(",")) operand(stmt);
    } else if (starts(stmt, "send", StmtKind::Send)) {
      operand(stmt);
      in_.expect(",");
      operand(stmt);
      further_operands(stmt);
    } else if (starts(stmt, "raise", StmtKind::Raise) ||
               starts(stmt, "announce", StmtKind::Announce)) {
      operand(stmt);
      further_operands(stmt);
    } else if (starts(stmt, "goto", StmtKind::Goto)) {
      stmt.state = parse_state_name(in_);
      further_operands(stmt);
    } else if (starts(stmt, "print", StmtKind::Print)) {
      print(stmt);
    } else if (in_.at(";", 1) && starts(stmt, "pop", StmtKind::Pop)) {
      program_.note_p1(stmt.position, "'pop'");
    } else {
      update_or_call(stmt);
    }
  }

  // P 1 puts the arguments after the string.
  void print(tree::Stmt& stmt) {
    if (!in_.at(TokenKind::String) || !in_.at(",", 1)) return operand(stmt);
    program_.note_p1(stmt.position, "'print' with several arguments");
    tree::Expr& format = stmt.operands.emplace_back(parse_string(in_, ExprKind::Format));
    const Cursor::Level level(in_);
    while (in_.accept(",")) format.operands.push_back(parse_expression(in_));
  }

  void update_or_call(tree::Stmt& stmt) {
    reject_misplaced_words();
    operand(stmt);
    if (starts(stmt, "=", StmtKind::Assign) || starts(stmt, "-=", StmtKind::Remove)) {
      return operand(stmt);
    }
    if (starts(stmt, "+=", StmtKind::Add)) return addition(stmt);
    stmt.kind = StmtKind::Evaluate;
    const ExprKind kind = stmt.operands[0].kind;
    if (kind != ExprKind::Call && kind != ExprKind::New) in_.fail_expecting("'=', '+=' or '-='");
  }

  void reject_misplaced_words() {
    if (in_.at("var")) {
      in_.fail(in_.peek().position,
               "variables must be declared at the start of the function, before any statement");
    }
    const bool two_words =
        in_.at(TokenKind::Name) && (in_.at(TokenKind::Name, 1) || in_.at(TokenKind::Keyword, 1) ||
                                    in_.at(TokenKind::String, 1));
    if (two_words || (in_.at(TokenKind::Keyword) && !in_.at_any({"new", "this"}))) {
      in_.fail_expecting("a statement", {"send", "raise", "goto", "assert", "assume", "announce",
                                         "print", "return", "new", "var", "else"});
    }
  }

  void addition(tree::Stmt& stmt) {
    if (!in_.accept("(")) {
      in_.complain(
          in_.peek().position,
          "'+=' adds to a collection, as in s += (item) or s += (index, item); to add numbers, "
          "write x = x + y");
      stmt = {};
      parse_expression(in_);
      return;
    }
    operand(stmt);
    if (starts(stmt, ",", StmtKind::Insert)) operand(stmt);
    in_.expect(")");
  }

  Cursor& in_;
  tree::Program& program_;
};

}  // namespace

tree::Names parse_events(Cursor& in) {
  tree::Names events;
  do {
    events.push_back(in.at_any({"null", "halt"}) ? in.take() : in.expect_name("an event name"));
  } while (in.accept(","));
  return events;
}

tree::StateName parse_state_name(Cursor& in) {
  const tree::Name first = in.expect_name("a state name");
  tree::StateName name{std::string(first.text), first.position};
  while (in.accept(".")) name.text.append(".").append(in.expect_name("a state name").text);
  return name;
}

void parse_variables(Cursor& in, tree::Program& program, std::vector<tree::Variable>& variables) {
  BodyParser(in, program).variables(variables);
}

tree::Function parse_signature(Cursor& in, tree::Program& program) {
  tree::Function function{in.expect_name("a function name")};
  BodyParser(in, program).parameters(function);
  if (in.accept(":")) function.result = parse_type(in);
  return function;
}

tree::Function parse_function(Cursor& in, tree::Program& program) {
  in.expect("fun");
  tree::Function function = parse_signature(in, program);
  if (in.accept("creates")) {
    function.creates = in.expect_names("the name of a machine");
    in.expect(";");
  } else if (parse_contract(in, program, function) ? in.at("{") : !in.accept(";")) {
    BodyParser(in, program).body(function);
  }
  if (!function.body) parse_contract(in, program, function);
  return function;
}

tree::Function parse_anonymous_function(Cursor& in, tree::Program& program) {
  tree::Function function{{"", in.peek().position}};
  if (in.at("(")) {
    BodyParser(in, program).parameters(function);
    if (function.parameters.empty()) {
      in.complain(function.name.position, "a handler with no parameter is written without '()'");
    }
  }
  BodyParser(in, program).body(function);
  return function;
}

}  // namespace plateau::frontend
