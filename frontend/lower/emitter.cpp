#include "frontend/lower/emitter.h"

#include <algorithm>

#include "frontend/lower/type_relations.h"
#include "frontend/typed_tree/walk.h"

namespace plateau::frontend {

std::uint32_t MachineContext::copy_of(FunctionIndex function) {
  const auto [found, is_new] =
      functions.emplace(function, static_cast<std::uint32_t>(code.functions.size()));
  if (is_new) {
    const Function& declared = program.functions[function];
    code.functions.push_back(
        {.name = declared.name, .machine = index, .named_locals = declared.locals});
    pending.push_back(function);
  }
  return found->second;
}

Emitter::Emitter(MachineContext& context, std::uint32_t function, std::uint32_t declared_locals)
    : context_(context), function_(function), next_local_(declared_locals) {
  context.code.functions[function].entry = here();
  context.code.functions[function].local_count = declared_locals;
}

Address Emitter::emit(Position position, Instruction instruction) {
  constexpr std::size_t kManyInstructions = 10'000;
  instruction.position = position;
  instruction.function = function_;
  std::vector<Instruction>& instructions = context_.code.instructions;
  context_.budget.check();
  if (instructions.size() == instructions.capacity() && instructions.size() >= kManyInstructions) {
    context_.budget.reserve(instructions.size() * sizeof(Instruction));
  }
  instructions.push_back(std::move(instruction));
  return here() - 1;
}

Operand Emitter::compute(Position position, Instruction instruction) {
  instruction.result = temporary();
  return at(emit(position, std::move(instruction))).result;
}

void Emitter::move(Position position, Operand to, Operand from) {
  emit(position, {.op = Op::Move, .result = to, .inputs = {from}});
}

Operand Emitter::temporary() {
  std::uint32_t& count = context_.code.functions[function_].local_count;
  count = std::max(count, next_local_ + 1);
  return {Space::Local, next_local_++};
}

Typed Emitter::payload_of(EventIndex event, Operand payload) const {
  const TypeIndex carried = context_.program.events[event].payload;
  return carried == kNullType ? Typed{}
                              : Typed{payload, carried, context_.code.loose_events[event]};
}

Operand Emitter::fit(Position position, Typed value, TypeIndex wanted) {
  if (value.operand.space == Space::None) {
    return constants().add(constants().default_value(wanted));
  }
  if (!value.is_loose && always_fits(context_.program.types, value.type, wanted)) {
    return value.operand;
  }
  constants().name_type(wanted);
  return compute(position,
                 {.op = Op::Cast, .inputs = {value.operand}, .detail = wanted, .can_fail = true});
}

Operand Emitter::fit_local(Position position, Typed payload, const Function& function,
                           std::uint32_t local) {
  const Operand fitted = fit(position, payload, function.locals[local].type);
  if (!payload.is_loose || type(function.locals[local].type).elements.empty()) return fitted;
  const auto [entry, is_new] = context_.named_locals.try_emplace(&function);
  std::set<std::uint32_t>& named = entry->second;
  if (is_new) {
    walk_tree(
        function.body, [](const Stmt&) {},
        [&](const Expr& expr) {
          if (expr.kind == ExprKind::Local) named.insert(expr.index);
        });
  }
  if (!named.contains(local))
    at(here() - 1).inputs.push_back(constants().add(Value::of_bool(true)));
  return fitted;
}

Operand Emitter::fit_parameter(Position position, Typed payload,
                               std::optional<FunctionIndex> handler) {
  if (!handler) return {};
  const Function& function = context_.program.functions[*handler];
  if (function.parameter_count == 0) return {};
  return fit_local(position, payload, function, 0);
}

void Emitter::refuse_null_key(Position position, const Expr& key, Operand value,
                              TypeIndex collection) {
  if (context_.program.dialect == Dialect::P1 || key.kind == ExprKind::This ||
      key.kind == ExprKind::New || !always_fits(context_.program.types, kNullType, key.type)) {
    return;
  }
  const Operand is_null =
      compute(position, {.op = Op::Equal, .inputs = {value, constants().add({})}});
  const Address branch = emit(position, {.op = Op::JumpUnless, .inputs = {is_null}});
  const bool is_set = type(collection).kind == TypeKind::Set;
  emit(position, {.op = Op::Fail,
                  .inputs = {constants().text(is_set ? "null is added to a set"
                                                     : "null is used as a map's key")},
                  .detail = static_cast<std::uint32_t>(ErrorKind::Runtime)});
  land(branch);
}

}  // namespace plateau::frontend
