#include "frontend/lower/lower.h"

#include <algorithm>

#include "frontend/lower/emitter.h"
#include "frontend/lower/loose_payloads.h"
#include "frontend/lower/lower_statements.h"

namespace plateau::frontend {
namespace {

constexpr Operand kFirstArgument{Space::Local, 0};
constexpr Operand kSecondArgument{Space::Local, 1};

// Writes a state's drivers, in which the order of exit, `with` and entry code is plain to see.
class StateLowering {
 public:
  StateLowering(MachineContext& context, StateIndex index)
      : context_(context), index_(index), state_(context.machine.states[index]) {}

  StateCode lower() {
    StateCode code{.name = state_.name,
                   .position = state_.position,
                   .is_hot = state_.temperature == Temperature::Hot,
                   .is_cold = state_.temperature == Temperature::Cold};
    code.wait = driver([&](Emitter& out) { emit(out, {.op = Op::Wait, .detail = index_}); });
    code.entry = driver([&](Emitter& out) { run(out, state_.entry, kFirstArgument); });
    if (state_.exit) {
      code.exit = driver([&](Emitter& out) {
        run(out, state_.exit, out.fit_parameter(state_.position, {}, state_.exit));
      });
    }
    code.unhandled = driver([&](Emitter& out) {
      emit(out, {.op = Op::Exit});
      emit(out, {.op = Op::Unwind, .inputs = {kFirstArgument, kSecondArgument}});
      emit(out, {.op = Op::Halt});
    });
    for (const Handler& handler : state_.handlers) {
      HandlerCode& lowered = code.handlers.emplace_back(
          HandlerCode{.event = handler.event, .kind = handler.kind, .position = handler.position});
      if (!lowered.has_driver()) continue;
      lowered.driver = driver([&](Emitter& out) { handle(out, handler); });
      context_.code.functions[lowered.driver].is_transition = handler.kind == HandlerKind::Goto;
      MachineCode& machine = context_.code.machines[context_.index];
      machine.pushes = machine.pushes || handler.kind == HandlerKind::Push;
      machine.has_null_steps = machine.has_null_steps || handler.event == kNullEvent;
    }
    return code;
  }

 private:
  template <typename Write>
  std::uint32_t driver(const Write& write) {
    const auto function = static_cast<std::uint32_t>(context_.code.functions.size());
    context_.code.functions.push_back(
        {.name = state_.name, .machine = context_.index, .state = index_});
    Emitter out(context_, function, kSecondArgument.index + 1);
    write(out);
    return function;
  }

  void emit(Emitter& out, Instruction instruction) const {
    out.emit(state_.position, std::move(instruction));
  }

  void call(Emitter& out, FunctionIndex function, Operand argument) {
    const Function& callee = context_.program.functions[function];
    Instruction instruction{.op = Op::Call, .detail = context_.copy_of(function)};
    if (callee.parameter_count > 0) instruction.inputs.push_back(argument);
    out.emit(callee.position, std::move(instruction));
  }

  void run(Emitter& out, std::optional<FunctionIndex> function, Operand argument) {
    if (function) call(out, *function, argument);
    emit(out, {.op = Op::Return});
  }

  void handle(Emitter& out, const Handler& handler) {
    const Position at = handler.position;
    const Typed payload = out.payload_of(handler.event, kFirstArgument);
    if (handler.kind == HandlerKind::Do) {
      return run(out, handler.function, out.fit_parameter(at, payload, handler.function));
    }
    if (handler.kind == HandlerKind::Goto) out.emit(at, {.op = Op::Exit});
    if (handler.function) {
      call(out, *handler.function, out.fit_parameter(at, payload, handler.function));
    }
    const State& target = context_.machine.states[handler.target];
    out.emit(at, {.op = handler.kind == HandlerKind::Goto ? Op::Enter : Op::Push,
                  .inputs = {out.fit_parameter(at, payload, target.entry)},
                  .detail = handler.target});
  }

  MachineContext& context_;
  StateIndex index_;
  const State& state_;
};

class TestLowering {
 public:
  TestLowering(const Program& program, const Test& test, Code& code, OrderUses& order_uses,
               engine::Budget& budget)
      : program_(program),
        test_(test),
        linking_(*test.linking),
        code_(code),
        order_uses_(order_uses),
        budget_(budget),
        constants_(program, code) {}

  void lower() {
    for (const auto& [interface, binding] : linking_.bindings) {
      bound_machines_.emplace(interface, static_cast<std::uint32_t>(bound_machines_.size()));
    }
    code_.roots.push_back(bound_machines_.at(linking_.main));
    for (const auto& [interface, binding] : linking_.bindings) add_machine(interface, binding);
    for (const MachineIndex spec : linking_.specs) add_monitor(program_.machines[spec]);
    for (const Event& event : program_.events) note_limit(event.limit);
  }

 private:
  void note_limit(const std::optional<DeclaredLimit>& limit) {
    if (limit && !limit->asserted) code_.has_assumptions = true;
  }

  void add_machine(InterfaceIndex interface, const Binding& binding) {
    const Machine& machine = program_.machines[binding.machine];
    const bool bound_twice =
        std::any_of(linking_.bindings.begin(), linking_.bindings.end(), [&](const auto& other) {
          return other.first != interface && other.second.machine == binding.machine;
        });
    MachineCode& lowered =
        add(machine, interface, bound_twice ? program_.interfaces[interface].name : machine.name);
    lowered.receives = constants_.event_set(machine.receives);
    lowered.offers = constants_.event_set(program_.interfaces[interface].receives);
    lowered.sends = constants_.event_set(machine.sends);
    for (const MachineIndex spec : binding.specs) {
      const auto found = std::lower_bound(linking_.specs.begin(), linking_.specs.end(), spec);
      lowered.watchers.push_back(static_cast<std::uint32_t>(found - linking_.specs.begin()) + 1);
    }
    note_limit(machine.queue_limit);
  }

  void add_monitor(const Machine& spec) {
    code_.roots.push_back(static_cast<std::uint32_t>(code_.machines.size()));
    add(spec, std::nullopt, spec.name).receives = constants_.event_set(spec.observes);
    for (const State& state : spec.states)
      code_.has_hot_states |= state.temperature == Temperature::Hot;
  }

  MachineCode& add(const Machine& machine, std::optional<InterfaceIndex> interface,
                   std::string label) {
    while (!labels_.insert(label).second) label += '\'';
    const auto index = static_cast<std::uint32_t>(code_.machines.size());
    MachineCode& lowered =
        code_.machines.emplace_back(MachineCode{.type = machine.name,
                                                .label = std::move(label),
                                                .position = machine.position,
                                                .is_monitor = machine.is_spec,
                                                .variables = machine.variables,
                                                .start = machine.start,
                                                .default_payload = default_payload(machine),
                                                .queue_limit = machine.queue_limit});
    for (const Variable& variable : machine.variables) {
      lowered.initial_values.push_back(constants_.default_value(variable.type));
    }
    MachineContext context{program_, test_,           code_,   constants_, order_uses_,
                           budget_,  bound_machines_, machine, index,      interface};
    for (StateIndex state = 0; state < machine.states.size(); ++state) {
      lowered.states.push_back(StateLowering(context, state).lower());
    }
    for (; !context.pending.empty(); context.pending.pop_front()) {
      lower_function(context, context.pending.front());
    }
    return lowered;
  }

  Value default_payload(const Machine& machine) {
    const std::optional<FunctionIndex> entry = machine.states[machine.start].entry;
    if (!entry || program_.functions[*entry].parameter_count == 0) return {};
    return constants_.default_value(program_.functions[*entry].locals.front().type);
  }

  const Program& program_;
  const Test& test_;
  const Linking& linking_;
  Code& code_;
  OrderUses& order_uses_;
  engine::Budget& budget_;
  Constants constants_;
  std::map<InterfaceIndex, std::uint32_t> bound_machines_;
  std::set<std::string> labels_;
};

}  // namespace

Code lower(const Program& program, const Test& test, OrderUses& order_uses,
           engine::Budget& budget) {
  Code code;
  code.dialect = program.dialect;
  for (const SourceFile& file : program.sources.files) code.files.push_back(file.path);
  LoosePayloads loose = find_loose_payloads(program);
  code.has_loose_payloads = loose.exist;
  code.loose_events = std::move(loose.events);
  code.loose_types = std::move(loose.types);
  TestLowering(program, test, code, order_uses, budget).lower();
  return code;
}

}  // namespace plateau::frontend
