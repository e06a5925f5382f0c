#include "frontend/lower/lower_expressions.h"

#include <algorithm>

namespace plateau::frontend {
namespace {

Operand lower_operator(Emitter& out, const Expr& expr, Op op) {
  Instruction instruction{.op = op};
  for (const Expr& operand : expr.operands) {
    instruction.inputs.push_back(lower_expression(out, operand));
  }
  return out.compute(expr.position, std::move(instruction));
}

// Sets a field of the instruction that has just produced the operand.
Operand detailed(Emitter& out, Operand result, std::uint32_t detail) {
  out.at(out.here() - 1).detail = detail;
  return result;
}

Operand fallible(Emitter& out, Operand result, bool can_fail) {
  out.at(out.here() - 1).can_fail = can_fail;
  return result;
}

Operand lower_reversed(Emitter& out, const Expr& expr, Op op) {
  const Operand result = lower_operator(out, expr, op);
  std::vector<Operand>& inputs = out.at(out.here() - 1).inputs;
  std::swap(inputs[0], inputs[1]);
  return result;
}

Operand lower_division(Emitter& out, const Expr& expr, Op op) {
  const Expr& divisor = expr.operands[1];
  const bool is_safe =
      divisor.type == kFloatType || (divisor.kind == ExprKind::Int && divisor.integer != 0);
  return fallible(out, lower_operator(out, expr, op), !is_safe);
}

Operand lower_short_circuit(Emitter& out, const Expr& expr, Op skip) {
  const Operand result = out.temporary();
  out.move(expr.position, result, lower_expression(out, expr.operands[0]));
  const Address branch = out.emit(expr.position, {.op = skip, .inputs = {result}});
  out.move(expr.position, result, lower_expression(out, expr.operands[1]));
  out.land(branch);
  out.at(branch).detail = out.here();
  return result;
}

// For a user that looks at what is in a collection and not at its order.
Operand lower_unordered(Emitter& out, const Expr& expr) {
  if (expr.kind == ExprKind::Keys) return lower_operator(out, expr, Op::Keys);
  if (expr.kind == ExprKind::Values) return lower_operator(out, expr, Op::Values);
  return lower_expression(out, expr);
}

Operand lower_unordered_use(Emitter& out, const Expr& expr, Op op) {
  Instruction instruction{.op = op};
  for (const Expr& operand : expr.operands) {
    const bool is_collection = &operand == &expr.operands.back();
    instruction.inputs.push_back(is_collection ? lower_unordered(out, operand)
                                               : lower_expression(out, operand));
  }
  if (op == Op::Contains && out.type(expr.operands[1].type).kind == TypeKind::Map) {
    out.refuse_null_key(expr.position, expr.operands[0], instruction.inputs[0],
                        expr.operands[1].type);
  }
  return out.compute(expr.position, std::move(instruction));
}

Operand lower_element(Emitter& out, const Expr& expr) {
  const TypeIndex collection = expr.operands[0].type;
  if (out.type(collection).kind == TypeKind::Set) {
    out.context().order_uses.walked.insert(collection);
  }
  const Operand result = lower_operator(out, expr, Op::Element);
  out.at(out.here() - 1).type = collection;
  return fallible(out, result, true);
}

Operand lower_conversion(Emitter& out, const Expr& expr) {
  out.constants().name_type(expr.type);
  const Operand result = detailed(out, lower_operator(out, expr, Op::Convert), expr.type);
  const TypeKind from = out.type(expr.operands[0].type).kind;
  const bool is_number = from == TypeKind::Int || from == TypeKind::Float || from == TypeKind::Enum;
  return fallible(out, result, !is_number || out.type(expr.type).kind == TypeKind::Enum);
}

Operand lower_new(Emitter& out, const Expr& expr) {
  const MachineContext& context = out.context();
  const Linking& linking = *context.test.linking;
  const auto bound = context.interface ? context.bound_machines.find(
                                             linking.created(*context.interface, expr.index))
                                       : context.bound_machines.end();
  if (bound == context.bound_machines.end()) {
    const std::string& name = context.program.interfaces[expr.index].name;
    out.emit(expr.position, {.op = Op::Fail,
                             .inputs = {out.constants().text("the test has no machine " + name)},
                             .detail = static_cast<std::uint32_t>(ErrorKind::Runtime)});
    return out.constants().add({});
  }
  const Machine& created = context.program.machines[linking.bindings.at(bound->first).machine];
  const Typed given = payload_at(expr.operands, lower_arguments(out, expr.operands), 0);
  const Operand payload =
      out.fit_parameter(expr.position, given, created.states[created.start].entry);
  return out.compute(expr.position,
                     {.op = Op::Create, .inputs = {payload}, .detail = bound->second});
}

}  // namespace

bool makes_call(const Expr& expr) {
  return expr.kind == ExprKind::Call ||
         std::any_of(expr.operands.begin(), expr.operands.end(), makes_call);
}

Operand lower_expression(Emitter& out, const Expr& expr) {
  Constants& constants = out.constants();
  MachineContext& context = out.context();
  switch (expr.kind) {
    case ExprKind::Null:
      return constants.add({});
    case ExprKind::Bool:
      return constants.add(Value::of_bool(expr.integer != 0));
    case ExprKind::Int:
      return constants.integer(expr.integer);
    case ExprKind::Float:
      return constants.add(Value::of_float(expr.real));
    case ExprKind::String:
      return constants.text(expr.texts[0]);
    case ExprKind::EnumElement:
      return constants.add(
          Value::scalar(ValueKind::Int, expr.integer, context.code.type_tags[expr.type]));
    case ExprKind::Event:
      return constants.event(expr.index);
    case ExprKind::Default:
      return constants.add(constants.default_value(expr.type));
    case ExprKind::This:
      return out.compute(expr.position, {.op = Op::Self});
    case ExprKind::Local:
      return {Space::Local, expr.index};
    case ExprKind::Variable:
      return {Space::Variable, expr.index};
    case ExprKind::Param:
      return lower_expression(out, context.test.param_values[expr.index]);
    case ExprKind::Tuple:
      return out.compute(expr.position, {.op = Op::Tuple,
                                         .inputs = lower_arguments(out, expr.operands),
                                         .detail = context.code.type_tags[expr.type],
                                         .type = expr.type});
    case ExprKind::Field:
      return fallible(out, detailed(out, lower_operator(out, expr, Op::Field), expr.index),
                      context.code.loose_types[expr.operands[0].type]);
    case ExprKind::Element:
      return lower_element(out, expr);
    case ExprKind::Contains:
      return lower_unordered_use(out, expr, Op::Contains);
    case ExprKind::Keys:
    case ExprKind::Values:
      context.order_uses.walked.insert(expr.operands[0].type);
      return lower_unordered(out, expr);
    case ExprKind::SizeOf:
      return lower_unordered_use(out, expr, Op::SizeOf);
    case ExprKind::Format:
      return out.compute(expr.position, {.op = Op::Format, .inputs = lower_pieces(out, expr)});
    case ExprKind::Cast:
      return out.fit(expr.position,
                     {lower_expression(out, expr.operands[0]), expr.operands[0].type}, expr.type);
    case ExprKind::Convert:
      return lower_conversion(out, expr);
    case ExprKind::Choose:
      return lower_unordered_use(out, expr, Op::Choose);
    case ExprKind::New:
      return lower_new(out, expr);
    case ExprKind::Call:
      return out.compute(expr.position, {.op = Op::Call,
                                         .inputs = lower_arguments(out, expr.operands),
                                         .detail = context.copy_of(expr.index)});
    case ExprKind::Negate:
      return lower_operator(out, expr, Op::Negate);
    case ExprKind::Not:
      return lower_operator(out, expr, Op::Not);
    case ExprKind::Add:
      return lower_operator(out, expr, Op::Add);
    case ExprKind::Subtract:
      return lower_operator(out, expr, Op::Subtract);
    case ExprKind::Multiply:
      return lower_operator(out, expr, Op::Multiply);
    case ExprKind::Divide:
      return lower_division(out, expr, Op::Divide);
    case ExprKind::Remainder:
      return lower_division(out, expr, Op::Remainder);
    case ExprKind::Less:
      return lower_operator(out, expr, Op::Less);
    case ExprKind::LessEqual:
      return lower_operator(out, expr, Op::LessEqual);
    case ExprKind::Greater:
      return lower_reversed(out, expr, Op::Less);
    case ExprKind::GreaterEqual:
      return lower_reversed(out, expr, Op::LessEqual);
    case ExprKind::Equal:
      return lower_operator(out, expr, Op::Equal);
    case ExprKind::NotEqual:
      return lower_operator(out, expr, Op::NotEqual);
    case ExprKind::And:
      return lower_short_circuit(out, expr, Op::JumpUnless);
    case ExprKind::Or:
      return lower_short_circuit(out, expr, Op::JumpIf);
  }
  return {};
}

std::vector<Operand> lower_arguments(Emitter& out, std::span<const Expr> arguments) {
  std::size_t last_call = 0;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (makes_call(arguments[i])) last_call = i;
  }
  std::vector<Operand> operands;
  for (const Expr& argument : arguments) {
    Operand operand = lower_expression(out, argument);
    if (operand.space == Space::Variable && operands.size() < last_call) {
      operand = out.compute(argument.position, {.op = Op::Move, .inputs = {operand}});
    }
    operands.push_back(operand);
  }
  return operands;
}

std::vector<Operand> lower_pieces(Emitter& out, const Expr& expr) {
  if (expr.kind != ExprKind::Format) return {lower_expression(out, expr)};
  const std::vector<Operand> arguments = lower_arguments(out, expr.operands);
  std::vector<Operand> pieces;
  for (std::size_t i = 0; i < expr.texts.size(); ++i) {
    pieces.push_back(out.constants().text(expr.texts[i]));
    if (i < expr.format_order.size()) pieces.push_back(arguments[expr.format_order[i]]);
  }
  return pieces;
}

Typed payload_at(std::span<const Expr> exprs, const std::vector<Operand>& operands,
                 std::size_t place) {
  return place < exprs.size() ? Typed{operands[place], exprs[place].type} : Typed{};
}

}  // namespace plateau::frontend
