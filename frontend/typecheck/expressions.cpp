// Names, literals, calls and payloads.
#include "frontend/typecheck/expressions.h"

#include <algorithm>
#include <utility>

#include "frontend/typecheck/strings.h"
#include "support/text/numbers.h"

namespace plateau::frontend {

Expr ExpressionChecker::effect(const tree::Expr& syntax) {
  context_.reporter.check_budget();
  Expr expr{.kind = syntax.kind, .position = syntax.start};
  expr.operands.reserve(syntax.operands.size());
  for (const tree::Expr& operand : syntax.operands) expr.operands.push_back(value(operand));
  const TypeIndex type = type_of(syntax, expr);
  expr.type = type;
  return expr;
}

Expr ExpressionChecker::value(const tree::Expr& syntax) {
  Expr expr = effect(syntax);
  if (syntax.kind == ExprKind::Call && expr.type == kNullType) {
    context_.error(expr.position, "'{}' returns nothing, so its call has no value",
                   syntax.token.text);
    expr.type = kInvalidType;
  }
  return expr;
}

Expr ExpressionChecker::value_of_type(const tree::Expr& syntax, TypeIndex type,
                                      std::string_view what) {
  Expr expr = value(syntax);
  require(expr, type, what);
  return expr;
}

Expr ExpressionChecker::place(const tree::Expr& syntax) {
  Expr expr = value(syntax);
  if (expr.type == kInvalidType) return expr;
  const Expr* root = &expr;
  bool in_set = false;
  while (root->kind == ExprKind::Field || root->kind == ExprKind::Element) {
    root = root->operands.data();
    in_set = in_set || context_.program.types[root->type].kind == TypeKind::Set;
  }
  if (root->kind == ExprKind::Param) {
    context_.error(expr.position, "the param '{}' is a constant and cannot be changed",
                   context_.program.params[root->index].name);
  } else if (root->kind != ExprKind::Local && root->kind != ExprKind::Variable) {
    context_.error(expr.position, "only a variable, or a part of one, can be changed");
  } else if (in_set) {
    context_.error(expr.position, "a set's element cannot be changed in place; use '-=' and '+='");
  } else {
    return expr;
  }
  expr.type = kInvalidType;
  return expr;
}

void ExpressionChecker::require(const Expr& value, TypeIndex type, std::string_view what) {
  if (context_.rules.accepts(type, value.type)) return;
  const std::string wanted = context_.name_of(type);
  std::string advice;
  if (context_.rules.accepts(value.type, type)) {
    advice = phrase("; cast it with 'as {}'", wanted);
  } else if (value.type == kNullType) {
    advice = phrase("; write default({})", wanted);
  }
  context_.error(value.position, "{} must be {}, but this is {}{}", what, wanted,
                 context_.name_of(value.type), advice);
}

const Type* ExpressionChecker::require_kind(const Expr& value,
                                            std::initializer_list<TypeKind> kinds,
                                            std::string_view need) {
  const Type& type = context_.program.types[value.type];
  if (std::find(kinds.begin(), kinds.end(), type.kind) != kinds.end()) return &type;
  if (value.type != kInvalidType) {
    context_.error(value.position, "{}, but this is {}", need, context_.name_of(value.type));
  }
  return nullptr;
}

std::optional<Expr> ExpressionChecker::payload(std::vector<Expr> arguments, TypeIndex type,
                                               const std::string& what, Position position) {
  if (arguments.empty()) {
    // P 1 reads a missing payload as null.
    if (context_.is_p1() ? !context_.rules.accepts(type, kNullType)
                         : !context_.rules.same(type, kNullType)) {
      context_.error(position, "{} needs a payload of type {}", what, context_.name_of(type));
    }
    return std::nullopt;
  }
  Expr packed{.kind = ExprKind::Tuple, .position = arguments[0].position};
  if (arguments.size() == 1) {
    packed = std::move(arguments[0]);
  } else {
    packed.operands = std::move(arguments);
    packed.type = tuple({}, packed);
  }
  if (type == kNullType && packed.type != kNullType) {
    context_.error(packed.position, "{} takes no payload", what);
  } else {
    require(packed, type, "the payload of " + what);
  }
  return packed;
}

TypeIndex ExpressionChecker::type_of(const tree::Expr& syntax, Expr& expr) {
  switch (syntax.kind) {
    case ExprKind::Null:
      return kNullType;
    case ExprKind::Bool:
    case ExprKind::Int:
      expr.integer = static_cast<std::int64_t>(syntax.number);
      return syntax.kind == ExprKind::Bool ? kBoolType : kIntType;
    case ExprKind::Float:
      expr.real = syntax.number;
      return kFloatType;
    case ExprKind::String:
    case ExprKind::Format:
      return string(syntax, expr);
    case ExprKind::Default:
      return syntax.type.empty() ? proof_condition(syntax.token) : context_.resolve(syntax.type[0]);
    case ExprKind::This:
      return self(expr);
    case ExprKind::Local:
      return name(syntax.token, expr);
    case ExprKind::Tuple:
      return tuple(syntax.field_names, expr);
    case ExprKind::Field:
      return field(syntax, expr);
    case ExprKind::Element:
      return element(expr);
    case ExprKind::Contains:
    case ExprKind::Keys:
    case ExprKind::Values:
    case ExprKind::SizeOf:
      return collection_query(expr);
    case ExprKind::Cast:
      return cast(syntax, expr);
    case ExprKind::Convert:
      return conversion(syntax, expr);
    case ExprKind::Choose:
      return choice(expr);
    case ExprKind::New:
      return creation(syntax.token, expr);
    case ExprKind::Call:
      return call(syntax.token, expr);
    case ExprKind::Not:
    case ExprKind::And:
    case ExprKind::Or:
      return logic(syntax.token, expr);
    case ExprKind::Equal:
    case ExprKind::NotEqual:
      return equality(syntax.token, expr);
    default:
      return arithmetic(syntax.token, expr);
  }
}

TypeIndex ExpressionChecker::name(const tree::Name& name, Expr& expr) {
  Scopes searched;
  const auto found_in = [&](const Scope& scope, ExprKind kind) {
    searched.push_back(&scope);
    const auto index = scope.find(name.text);
    expr.kind = index ? kind : ExprKind::Null;
    expr.index = index.value_or(0);
    return index.has_value();
  };
  const Program& program = context_.program;
  for (std::size_t depth = around_.scopes.size(); depth-- > 0;) {
    if (found_in(around_.scopes[depth], ExprKind::Local)) return (*around_.locals)[expr.index].type;
  }
  if (around_.machine &&
      found_in(context_.machine_scopes[*around_.machine].variables, ExprKind::Variable)) {
    return program.machines[*around_.machine].variables[expr.index].type;
  }
  if (found_in(context_.params, ExprKind::Param)) return program.params[expr.index].type;
  if (found_in(context_.events, ExprKind::Event)) return kEventType;
  if (found_in(context_.enum_elements, ExprKind::EnumElement)) {
    expr = context_.enum_constants[expr.index];
    expr.position = name.position;
    return expr.type;
  }
  context_.look_up(searched, name, "variable, enum element or event");
  return kInvalidType;
}

TypeIndex ExpressionChecker::self(const Expr& expr) {
  if (!around_.machine) {
    context_.error(expr.position,
                   "a global function has no 'this'; pass the machine as a parameter");
    return kInvalidType;
  }
  const Machine& machine = context_.program.machines[*around_.machine];
  if (machine.is_spec) context_.error(expr.position, "a spec cannot use 'this'");
  return context_.interface_type(machine.interface);
}

TypeIndex ExpressionChecker::proof_condition(const tree::Name& word) {
  if (around_.proof_use == nullptr) {
    context_.error(word.position, "'{}' is for PVerifier's proofs, and cannot stand here",
                   word.text);
  } else if (!*around_.proof_use) {
    *around_.proof_use = {std::string(word.text), word.position};
  }
  return kBoolType;
}

// Today's P reads every string as a pattern, with or without `format`.
TypeIndex ExpressionChecker::string(const tree::Expr& syntax, Expr& expr) {
  if (syntax.kind == ExprKind::String && context_.is_p1()) {
    expr.texts = {resolve_escapes(syntax.token.text)};
    return kStringType;
  }
  auto pattern = split_pattern(syntax.token.text);
  if (!pattern) {
    context_.error(syntax.token.position,
                   "a brace in a string must be doubled, or be part of a placeholder such as {0}");
    return kStringType;
  }
  std::size_t needed = 0;
  for (const std::size_t shown : pattern->placeholders) needed = std::max(needed, shown + 1);
  if (needed != expr.operands.size()) {
    context_.error(syntax.token.position, "this string's placeholders need {}, but it has {}{}",
                   counted(needed, "argument"), expr.operands.size(),
                   syntax.kind == ExprKind::String ? "; use format(...)" : "");
  }
  if (needed == 0) expr.kind = ExprKind::String;
  expr.texts = std::move(pattern->texts);
  expr.format_order = std::move(pattern->placeholders);
  return kStringType;
}

TypeIndex ExpressionChecker::tuple(const tree::Names& field_names, const Expr& expr) {
  Type type{.kind = field_names.empty() ? TypeKind::Tuple : TypeKind::NamedTuple,
            .field_names = context_.distinct_fields(field_names)};
  for (const Expr& operand : expr.operands) type.elements.push_back(operand.type);
  return context_.rules.make(type, expr.position);
}

TypeIndex ExpressionChecker::call(const tree::Name& name, Expr& expr) {
  const auto index = context_.look_up_function(name, around_.machine);
  if (!index) {
    expr.kind = ExprKind::Null;
    return kInvalidType;
  }
  expr.index = *index;
  const Function& function = context_.program.functions[*index];
  if (expr.operands.size() != function.parameter_count) {
    context_.error(expr.position, "'{}' takes {}, but this call has {}", name.text,
                   counted(function.parameter_count, "argument"), expr.operands.size());
    return function.result;
  }
  for (std::size_t i = 0; i < expr.operands.size(); ++i) {
    require(expr.operands[i], function.locals[i].type,
            phrase("the argument '{}' of '{}'", function.locals[i].name, name.text));
  }
  return function.result;
}

TypeIndex ExpressionChecker::creation(const tree::Name& name, Expr& expr) {
  const auto index = context_.look_up_interface(name);
  if (!index) {
    expr.kind = ExprKind::Null;
    return kInvalidType;
  }
  expr.index = *index;
  auto packed =
      payload(std::exchange(expr.operands, {}), context_.program.interfaces[*index].payload,
              phrase("'new {}'", name.text), expr.position);
  if (packed) expr.operands.push_back(std::move(*packed));
  return context_.interface_type(*index);
}

}  // namespace plateau::frontend
