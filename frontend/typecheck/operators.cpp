// The types of operators, whose operands have been checked.
#include <algorithm>
#include <utility>

#include "frontend/typecheck/expressions.h"

namespace plateau::frontend {
namespace {

constexpr std::int64_t kMostLiteralChoices = 10'000;  // P's own rule.

bool is_ordering(ExprKind kind) {
  return kind == ExprKind::Less || kind == ExprKind::LessEqual || kind == ExprKind::Greater ||
         kind == ExprKind::GreaterEqual;
}

}  // namespace

TypeIndex ExpressionChecker::field(const tree::Expr& syntax, Expr& expr) {
  const auto& [name, position] = syntax.token;
  const Expr& whole = expr.operands[0];
  const TypeKind kind = context_.program.types[whole.type].kind;
  if (kind == TypeKind::Machine || kind == TypeKind::Interface) {
    context_.error(position,
                   "a machine's variables are private: '{}' cannot be reached through a "
                   "reference; send it in an event",
                   name);
    return kInvalidType;
  }
  const Type* type =
      require_kind(whole, {TypeKind::Tuple, TypeKind::NamedTuple}, "only a tuple has fields");
  if (type == nullptr) return kInvalidType;
  const auto& names = type->field_names;
  const bool by_place = name[0] >= '0' && name[0] <= '9';
  const auto place =
      by_place
          ? static_cast<std::size_t>(syntax.number)
          : static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
  if (by_place != names.empty() || place >= type->elements.size()) {
    context_.error(position, "{} has no field '{}'{}", context_.name_of(whole.type), name,
                   did_you_mean(name, {names.begin(), names.end()}));
    return kInvalidType;
  }
  expr.index = static_cast<std::uint32_t>(place);
  return type->elements[place];
}

TypeIndex ExpressionChecker::element(const Expr& expr) {
  const Type* type = require_kind(expr.operands[0], {TypeKind::Seq, TypeKind::Set, TypeKind::Map},
                                  "only a seq, set or map can be indexed");
  if (type == nullptr) return kInvalidType;
  const bool is_map = type->kind == TypeKind::Map;
  require(expr.operands[1], is_map ? type->elements[0] : kIntType,
          is_map ? "the key" : "the index");
  return type->elements.back();
}

TypeIndex ExpressionChecker::collection_query(const Expr& expr) {
  const Expr& collection = expr.operands.back();
  if (expr.kind == ExprKind::Keys || expr.kind == ExprKind::Values) {
    const Type* map = require_kind(collection, {TypeKind::Map}, "'keys' and 'values' need a map");
    if (map == nullptr) return kInvalidType;
    const TypeIndex item = map->elements[expr.kind == ExprKind::Keys ? 0 : 1];
    return context_.rules.make({TypeKind::Seq, 0, {item}}, expr.position);
  }
  const bool is_size = expr.kind == ExprKind::SizeOf;
  const Type* type =
      require_kind(collection, {TypeKind::Seq, TypeKind::Set, TypeKind::Map},
                   is_size ? "'sizeof' needs a seq, set or map" : "'in' needs a seq, set or map");
  if (is_size) return kIntType;
  if (type != nullptr) require(expr.operands[0], type->elements[0], "the item before 'in'");
  return kBoolType;
}

TypeIndex ExpressionChecker::choice(const Expr& expr) {
  if (expr.operands.empty()) return kBoolType;
  const Expr& range = expr.operands[0];
  const Type* type =
      require_kind(range, {TypeKind::Int, TypeKind::Seq, TypeKind::Set, TypeKind::Map},
                   "'choose' needs an int, seq, set or map");
  if (type == nullptr) return kInvalidType;
  if (range.kind == ExprKind::Int && range.integer > kMostLiteralChoices) {
    context_.error(range.position, "P allows 'choose' at most {} choices", kMostLiteralChoices);
  }
  return type->kind == TypeKind::Int ? kIntType : type->elements[0];
}

TypeIndex ExpressionChecker::cast(const tree::Expr& syntax, const Expr& expr) {
  const TypeIndex from = expr.operands[0].type;
  const TypeIndex to = context_.resolve(syntax.type[0]);
  if (!context_.rules.related(from, to)) {
    const bool converts = (to == kIntType || to == kFloatType) &&
                          (from == kIntType || from == kFloatType ||
                           context_.program.types[from].kind == TypeKind::Enum);
    context_.error(syntax.token.position, "cannot cast {} to {}{}", context_.name_of(from),
                   context_.name_of(to), converts ? "; numbers are converted with 'to'" : "");
  }
  return to;
}

TypeIndex ExpressionChecker::conversion(const tree::Expr& syntax, Expr& expr) {
  const TypeIndex from = expr.operands[0].type;
  const TypeIndex to = context_.resolve(syntax.type[0]);
  if (from == kInvalidType || to == kInvalidType) return to;
  const Program& program = context_.program;
  const Type& source = program.types[from];
  const Type& target = program.types[to];
  bool allowed = false;
  if (to == kIntType || to == kFloatType) {
    allowed =
        from == kIntType || from == kFloatType || (to == kIntType && source.kind == TypeKind::Enum);
  } else if (target.kind == TypeKind::Interface) {
    allowed =
        from == kMachineType || (source.kind == TypeKind::Interface &&
                                 includes_events(program.interfaces[source.declaration].receives,
                                                 program.interfaces[target.declaration].receives));
  }
  if (!allowed) {
    context_.error(syntax.token.position,
                   "cannot convert {} to {}; 'to' goes between int and float, from an enum to int, "
                   "and from a machine to an interface that receives no more",
                   context_.name_of(from), context_.name_of(to));
  } else if (from == to) {
    Expr same = std::move(expr.operands[0]);
    expr = std::move(same);
  }
  return to;
}

TypeIndex ExpressionChecker::logic(const tree::Name& symbol, const Expr& expr) {
  for (const Expr& operand : expr.operands) {
    require(operand, kBoolType, phrase("an operand of '{}'", symbol.text));
  }
  return kBoolType;
}

TypeIndex ExpressionChecker::equality(const tree::Name& symbol, const Expr& expr) {
  if (symbol.text == "<==>") return logic(symbol, expr);
  const TypeIndex left = expr.operands[0].type;
  const TypeIndex right = expr.operands[1].type;
  if (!context_.rules.related(left, right)) {
    const std::string other = context_.name_of(left == kNullType ? right : left);
    const bool with_null = left == kNullType || right == kNullType;
    context_.error(symbol.position, "cannot compare {} with {}{}", context_.name_of(left),
                   context_.name_of(right),
                   with_null ? phrase("; compare with default({})", other) : "");
  }
  return kBoolType;
}

TypeIndex ExpressionChecker::arithmetic(const tree::Name& symbol, const Expr& expr) {
  const TypeIndex left = expr.operands.front().type;
  const TypeIndex right = expr.operands.back().type;
  const bool orders = is_ordering(expr.kind);
  const bool takes_strings = orders || expr.kind == ExprKind::Add;
  if (left == right &&
      (left == kIntType || left == kFloatType || (left == kStringType && takes_strings))) {
    return orders ? kBoolType : left;
  }
  if (expr.kind == ExprKind::Negate) {
    require_kind(expr.operands[0], {}, "'-' needs an int or a float");
  } else if (left != kInvalidType && right != kInvalidType) {
    context_.error(symbol.position, "'{}' needs {}, but has {} and {}", symbol.text,
                   takes_strings ? "two ints, two floats or two strings" : "two ints or two floats",
                   context_.name_of(left), context_.name_of(right));
  }
  return orders ? kBoolType : kInvalidType;
}

}  // namespace plateau::frontend
