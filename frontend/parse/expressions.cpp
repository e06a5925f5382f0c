// Types and expressions.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <utility>

#include "frontend/parse/grammar.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

struct TypeWord {
  std::string_view word;
  TypeKind kind;
  int arguments = 0;
};

constexpr auto kTypeWords = std::to_array<TypeWord>({
    {"bool", TypeKind::Bool},
    {"int", TypeKind::Int},
    {"float", TypeKind::Float},
    {"string", TypeKind::String},
    {"event", TypeKind::Event},
    {"machine", TypeKind::Machine},
    {"any", TypeKind::Any},
    {"data", TypeKind::Data},
    {"seq", TypeKind::Seq, 1},
    {"set", TypeKind::Set, 1},
    {"map", TypeKind::Map, 2},
});

struct InfixOperator {
  std::string_view word;
  ExprKind kind;
  int precedence;
};

constexpr auto kInfixOperators = std::to_array<InfixOperator>({
    {"<==>", ExprKind::Equal, 1},      {"==>", ExprKind::Or, 2},
    {"||", ExprKind::Or, 3},           {"&&", ExprKind::And, 4},
    {"==", ExprKind::Equal, 5},        {"!=", ExprKind::NotEqual, 5},
    {"<", ExprKind::Less, 6},          {"<=", ExprKind::LessEqual, 6},
    {">", ExprKind::Greater, 6},       {">=", ExprKind::GreaterEqual, 6},
    {"in", ExprKind::Contains, 6},     {"is", ExprKind::Default, 6},
    {"targets", ExprKind::Default, 6}, {"as", ExprKind::Cast, 7},
    {"to", ExprKind::Convert, 7},      {"+", ExprKind::Add, 8},
    {"-", ExprKind::Subtract, 8},      {"*", ExprKind::Multiply, 9},
    {"/", ExprKind::Divide, 9},        {"%", ExprKind::Remainder, 9},
});

template <typename Table>
const typename Table::value_type* row_for_next(const Cursor& in, const Table& table) {
  const std::string_view next = in.peek().text;
  for (const auto& row : table) {
    if (row.word == next) return &row;
  }
  return nullptr;
}

tree::Type parse_tuple_type(Cursor& in) {
  tree::Type type{TypeKind::Tuple, in.take()};
  if (in.at(":", 1)) type.kind = TypeKind::NamedTuple;
  do {
    if (type.kind == TypeKind::NamedTuple) {
      type.field_names.push_back(in.expect_name("a field name"));
      in.expect(":");
    }
    type.elements.push_back(parse_type(in));
  } while (in.accept(","));
  in.expect(")");
  return type;
}

tree::Expr leaf(ExprKind kind, tree::Name token) {
  return {.kind = kind, .token = token, .start = token.position};
}

void attach(Cursor& in, tree::Expr& parent, tree::Expr&& operand) {
  parent.height = std::max(parent.height, operand.height + 1);
  in.check_height(parent.height);
  parent.start = std::min(parent.start, operand.start);
  parent.operands.push_back(std::move(operand));
}

// Makes `expr` the first operand of a new node, which takes its place.
void wrap(Cursor& in, tree::Expr& expr, ExprKind kind, tree::Name token) {
  tree::Expr parent = leaf(kind, token);
  attach(in, parent, std::move(expr));
  expr = std::move(parent);
}

void parse_arguments(Cursor& in, tree::Expr& call) {
  in.expect("(");
  if (in.accept(")")) return;
  do {
    attach(in, call, parse_expression(in));
  } while (in.accept(","));
  in.expect(")");
}

// `(a)` is a; `(a,)` and `(f = a,)` are tuples of one.
tree::Expr parse_parenthesised(Cursor& in) {
  tree::Expr tuple = leaf(ExprKind::Tuple, in.take());
  const bool named = in.at("=", 1) && !in.at(TokenKind::Number);
  do {
    if (tuple.operands.size() == 1 && in.accept(")")) return tuple;
    if (named) {
      tuple.field_names.push_back(in.expect_name("a field name"));
      in.expect("=");
    }
    attach(in, tuple, parse_expression(in));
  } while (in.accept(","));
  if (named && tuple.operands.size() == 1 && in.at(")")) {
    in.complain(in.peek().position, phrase("a tuple of one field needs a comma: ({} = ...,)",
                                           tuple.field_names[0].text));
  }
  in.expect(")");
  if (named || tuple.operands.size() > 1) return tuple;
  return std::move(tuple.operands[0]);
}

// P's lexer has no floats, which is how `t.0.1` can name fields.
tree::Expr parse_number(Cursor& in) {
  tree::Expr literal = leaf(ExprKind::Int, {in.peek().text, in.peek().position});
  if (!in.at(".") && !in.at(".", 1)) {
    literal.number = in.expect_integer();
    return literal;
  }
  literal.kind = ExprKind::Float;
  const std::string_view whole = in.at(".") ? "0" : in.take().text;
  in.expect(".");
  if (!in.at(TokenKind::Number)) in.fail_expecting("digits after the point");
  const std::string text = phrase("{}.{}", whole, in.take().text);
  if (std::from_chars(text.data(), text.data() + text.size(), literal.number).ec != std::errc{}) {
    in.fail(literal.start, "this number is out of the range of a float");
  }
  return literal;
}

// `float(b, e)` is b times ten to the e.
tree::Expr parse_scientific_float(Cursor& in) {
  tree::Expr literal = leaf(ExprKind::Float, in.take());
  in.expect("(");
  const double base = in.expect_integer();
  in.expect(",");
  literal.number = base * std::pow(10.0, in.expect_integer());
  if (!std::isfinite(literal.number)) {
    in.fail(literal.start, "this number is out of the range of a float");
  }
  in.expect(")");
  return literal;
}

tree::Expr parse_format(Cursor& in) {
  const Position start = in.take().position;
  in.expect("(");
  tree::Expr format = parse_string(in, ExprKind::Format);
  format.start = start;
  while (in.accept(",")) attach(in, format, parse_expression(in));
  in.expect(")");
  return format;
}

tree::Expr parse_default(Cursor& in) {
  tree::Expr expr = leaf(ExprKind::Default, in.take());
  in.expect("(");
  expr.type.push_back(parse_type(in));
  in.expect(")");
  return expr;
}

tree::Expr parse_builtin(Cursor& in, ExprKind kind) {
  tree::Expr expr = leaf(kind, in.take());
  in.expect("(");
  if (kind != ExprKind::Choose || !in.at(")")) attach(in, expr, parse_expression(in));
  in.expect(")");
  return expr;
}

tree::Expr parse_new(Cursor& in) {
  const Position start = in.take().position;
  tree::Expr expr = leaf(ExprKind::New, in.expect_name("the name of a machine"));
  expr.start = start;
  parse_arguments(in, expr);
  return expr;
}

tree::Expr parse_name_or_call(Cursor& in) {
  if (std::optional<tree::Expr> claim = parse_proof_prefix(in)) return std::move(*claim);
  tree::Expr expr = leaf(ExprKind::Local, in.take());
  if (in.at("(") && !in.at("wise", 2)) {
    expr.kind = ExprKind::Call;
    parse_arguments(in, expr);
  }
  return expr;
}

tree::Expr parse_bool(Cursor& in) {
  tree::Expr literal = leaf(ExprKind::Bool, in.take());
  literal.number = literal.token.text == "true" ? 1 : 0;
  return literal;
}

tree::Expr parse_primary(Cursor& in) {
  if (in.at(TokenKind::Name)) return parse_name_or_call(in);
  if (in.at(TokenKind::Number) || in.at(".")) return parse_number(in);
  if (in.at(TokenKind::String)) return parse_string(in, ExprKind::String);
  if (in.at("(")) return parse_parenthesised(in);
  if (in.at_any({"true", "false"})) return parse_bool(in);
  if (in.at_any({"$", "$$"})) return leaf(ExprKind::Choose, in.take());
  if (in.at("null")) return leaf(ExprKind::Null, in.take());
  if (in.at("this")) return leaf(ExprKind::This, in.take());
  if (in.at("halt")) return leaf(ExprKind::Local, in.take());
  if (in.at("new")) return parse_new(in);
  if (in.at("format")) return parse_format(in);
  if (in.at("default")) return parse_default(in);
  if (in.at("float")) return parse_scientific_float(in);
  if (in.at("choose")) return parse_builtin(in, ExprKind::Choose);
  if (in.at("sizeof")) return parse_builtin(in, ExprKind::SizeOf);
  if (in.at("keys")) return parse_builtin(in, ExprKind::Keys);
  if (in.at("values")) return parse_builtin(in, ExprKind::Values);
  in.fail_expecting("an expression");
}

void parse_suffixes(Cursor& in, tree::Expr& expr) {
  while (true) {
    if (in.at("[")) {
      wrap(in, expr, ExprKind::Element, in.take());
      attach(in, expr, parse_expression(in));
      in.expect("]");
    } else if (!in.accept(".")) {
      return;
    } else if (in.at(TokenKind::Number)) {
      wrap(in, expr, ExprKind::Field, {in.peek().text, in.peek().position});
      expr.number = in.expect_integer();
    } else {
      wrap(in, expr, ExprKind::Field, in.expect_name("a field name or number"));
    }
  }
}

tree::Expr parse_unary(Cursor& in) {
  tree::Names prefixes;
  while (in.at_any({"-", "!"})) prefixes.push_back(in.take());
  tree::Expr expr = parse_primary(in);
  parse_suffixes(in, expr);
  for (; !prefixes.empty(); prefixes.pop_back()) {
    const tree::Name& prefix = prefixes.back();
    wrap(in, expr, prefix.text == "-" ? ExprKind::Negate : ExprKind::Not, prefix);
  }
  return expr;
}

tree::Expr parse_operators(Cursor& in, int least_precedence) {
  const Cursor::Level level(in);
  tree::Expr expr = parse_unary(in);
  while (const InfixOperator* infix = row_for_next(in, kInfixOperators)) {
    if (infix->precedence < least_precedence) break;
    const tree::Name token = in.take();
    const bool implies = token.text == "==>";  // Read as `!a || b`; groups to the right.
    if (implies) wrap(in, expr, ExprKind::Not, token);
    wrap(in, expr, infix->kind, token);
    if (infix->kind == ExprKind::Cast || infix->kind == ExprKind::Convert) {
      expr.type.push_back(parse_type(in));
      parse_suffixes(in, expr);
    } else {
      attach(in, expr, parse_operators(in, infix->precedence + (implies ? 0 : 1)));
      if (infix->kind == ExprKind::Default) expr.operands.clear();
    }
  }
  return expr;
}

}  // namespace

tree::Type parse_type(Cursor& in) {
  if (in.at(TokenKind::Name)) return {std::nullopt, in.take()};
  if (in.at("(")) return parse_tuple_type(in);
  const TypeWord* word = row_for_next(in, kTypeWords);
  if (word == nullptr) in.fail_expecting("a type");
  tree::Type type{word->kind, in.take()};
  for (int i = 0; i < word->arguments; ++i) {
    in.expect(i == 0 ? "[" : ",");
    type.elements.push_back(parse_type(in));
  }
  if (word->arguments > 0) in.expect("]");
  return type;
}

tree::Expr parse_expression(Cursor& in) {
  tree::Expr expr = parse_operators(in, 0);
  if (in.at_any({"swap", "move"}) && (in.at(";", 1) || in.at(",", 1) || in.at(")", 1))) {
    const auto [word, position] = in.take();
    in.complain(position,
                phrase("P has dropped '{}': remove it, as values are always copied", word));
  }
  return expr;
}

tree::Expr parse_string(Cursor& in, ExprKind kind) {
  if (!in.at(TokenKind::String)) in.fail_expecting("a string in quotes");
  const auto [text, position] = in.take();
  return leaf(kind, {text.substr(1, text.size() - 2), position});
}

}  // namespace plateau::frontend
