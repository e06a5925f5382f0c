// Global names are all declared before any is looked up, as P puts no order on declarations.
#include <string>

#include "frontend/source/limits.h"
#include "frontend/typecheck/passes.h"

namespace plateau::frontend {
namespace {

bool declare_type(Context& context, const tree::Name& name, const Context::NamedType& type) {
  context.named_types.push_back(type);
  return context.declare(context.types, name, next_index(context.named_types) - 1);
}

void declare_events(Context& context) {
  auto& events = context.program.events;
  events = {{"null"}, {"halt"}};
  context.events.entries["halt"] = {kHaltEvent};
  for (const tree::Event& event : context.tree.events) {
    context.declare(context.events, event.name, next_index(events));
    events.push_back({std::string(event.name.text), event.name.position, kNullType, event.limit});
  }
}

void declare_enum(Context& context, const tree::Enum& syntax) {
  const TypeIndex type =
      context.rules.make({TypeKind::Enum, next_index(context.program.enums)}, {});
  declare_type(context, syntax.name, {type});
  Enum& declared = context.program.enums.emplace_back();
  declared = {std::string(syntax.name.text), syntax.name.position};
  for (std::uint32_t place = 0; place < syntax.elements.size(); ++place) {
    const tree::Name& name = syntax.elements[place];
    context.declare(context.enum_elements, name, next_index(context.enum_constants),
                    &context.events);
    context.enum_constants.push_back(
        {ExprKind::EnumElement, type, {}, place, syntax.values[place]});
    declared.elements.push_back({std::string(name.text), syntax.values[place]});
  }
}

void declare_alias(Context& context, const tree::Alias& alias) {
  Context::NamedType named;
  if (alias.type) {
    named.definition = &*alias.type;
    if (alias.is_stub) {
      context.program.type_stubs.push_back({std::string(alias.name.text), alias.name.position});
    }
  } else {
    auto& foreign = context.program.foreign_types;
    named.type = context.rules.make({TypeKind::Foreign, next_index(foreign)}, {});
    foreign.push_back({std::string(alias.name.text), alias.name.position});
  }
  declare_type(context, alias.name, named);
}

// Says whether the name was free.
bool declare_interface(Context& context, const tree::Name& name, bool can_be_created) {
  const InterfaceIndex index = next_index(context.program.interfaces);
  if (index == kMaxDeclaredMachines) {
    context.reporter.abandon(
        name.position, phrase("a program may declare at most {} machines, specs and interfaces",
                              kMaxDeclaredMachines));
  }
  context.program.interfaces.push_back({std::string(name.text), name.position});
  if (!declare_type(context, name, {context.interface_type(index)})) return false;
  if (can_be_created) context.declare(context.interfaces, name, index);
  return true;
}

void declare_machine(Context& context, const tree::Machine& syntax) {
  Program& program = context.program;
  const MachineIndex index = next_index(program.machines);
  program.machines.push_back({.name = std::string(syntax.name.text),
                              .position = syntax.name.position,
                              .is_spec = syntax.is_spec,
                              .is_scenario = syntax.is_scenario,
                              .observes = context.look_up_events(syntax.observes),
                              .interface = next_index(program.interfaces),
                              .queue_limit = syntax.queue_limit});
  if (declare_interface(context, syntax.name, !syntax.is_spec)) {
    context.declare(context.machines, syntax.name, index);
  }
  Machine& machine = program.machines.back();
  if (syntax.receives) machine.receives = context.look_up_events(*syntax.receives);
  if (syntax.sends) machine.sends = context.look_up_events(*syntax.sends);
  if (syntax.is_spec) {
    machine.receives.emplace();
  } else {
    program.interfaces.back().machine = index;
  }
  program.interfaces.back().receives = machine.receives;
}

void resolve_declared_types(Context& context) {
  const tree::Program& tree = context.tree;
  for (const tree::Alias& alias : tree.aliases) context.resolve_named(alias.name);
  for (std::size_t i = 0; i < tree.events.size(); ++i) {
    context.program.events[kHaltEvent + 1 + i].payload = context.resolve(tree.events[i].payload);
  }
  for (std::size_t i = 0; i < tree.interfaces.size(); ++i) {
    Interface& interface = context.program.interfaces[i];
    interface.payload = context.resolve(tree.interfaces[i].payload);
    if (const auto& events = tree.interfaces[i].receives) {
      interface.receives = context.look_up_events(*events);
    }
  }
}

}  // namespace

void check_declarations(Context& context) {
  const tree::Program& tree = context.tree;
  declare_events(context);
  for (const tree::Enum& declared : tree.enums) declare_enum(context, declared);
  for (const tree::Alias& alias : tree.aliases) declare_alias(context, alias);
  for (const tree::Interface& interface : tree.interfaces) {
    declare_interface(context, interface.name, !interface.is_event_set);
  }
  for (const tree::Machine& machine : tree.machines) declare_machine(context, machine);

  resolve_declared_types(context);
  for (const tree::Variable& param : tree.params) {
    context.declare_variable(context.params, param, context.program.params);
  }
  for (const tree::Function& function : tree.functions) {
    context.declare(context.functions, function.name,
                    context.declare_function(function, std::string(function.name.text), {}));
  }
}

}  // namespace plateau::frontend
