#include "frontend/lower/emitter.h"

#include <algorithm>

#include "frontend/lower/type_relations.h"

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
  instruction.position = position;
  instruction.function = function_;
  context_.code.instructions.push_back(std::move(instruction));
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

Operand Emitter::fit(Position position, Typed value, TypeIndex wanted) {
  if (value.operand.space == Space::None) {
    return constants().add(constants().default_value(wanted));
  }
  if (always_fits(context_.program.types, value.type, wanted)) return value.operand;
  constants().name_type(wanted);
  return compute(position,
                 {.op = Op::Cast, .inputs = {value.operand}, .detail = wanted, .can_fail = true});
}

Operand Emitter::fit_parameter(Position position, Typed payload,
                               std::optional<FunctionIndex> handler) {
  if (!handler) return {};
  const Function& function = context_.program.functions[*handler];
  if (function.parameter_count == 0) return {};
  return fit(position, payload, function.locals.front().type);
}

}  // namespace plateau::frontend
