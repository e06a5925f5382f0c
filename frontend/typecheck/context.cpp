#include "frontend/typecheck/context.h"

#include <algorithm>
#include <set>
#include <utility>

#include "frontend/source/limits.h"

namespace plateau::frontend {

bool Context::declare(Scope& scope, const tree::Name& name, std::uint32_t index,
                      const Scope* rival) {
  reporter.check_budget();
  const Scope& holder = rival != nullptr && rival->find(name.text) ? *rival : scope;
  const auto earlier = holder.entries.find(name.text);
  if (earlier == holder.entries.end()) {
    scope.entries.emplace(name.text, Scope::Entry{index, name.position});
    return true;
  }
  const auto [first, second] = std::minmax(earlier->second.position, name.position);
  error(second, "'{}' is already declared, at {}", name.text, program.sources.describe(first));
  return false;
}

void Context::declare_variable(Scope& scope, const tree::Variable& variable,
                               std::vector<Variable>& list) {
  variable_types.resize(tree.variable_types.size());
  std::optional<TypeIndex>& type = variable_types[variable.type];
  if (!type) type = resolve(tree.variable_types[variable.type]);
  declare(scope, variable.name, next_index(list));
  list.push_back({std::string(variable.name.text), variable.name.position, *type});
}

FunctionIndex Context::declare_function(const tree::Function& syntax, std::string name,
                                        std::optional<MachineIndex> owner) {
  if (program.functions.size() == kMaxFunctions) {
    reporter.abandon(syntax.name.position,
                     phrase("a program may have at most {} functions and handlers", kMaxFunctions));
  }
  Function function{.name = std::move(name),
                    .position = syntax.name.position,
                    .owner = owner,
                    .parameter_count = next_index(syntax.parameters),
                    .result = resolve(syntax.result),
                    .is_anonymous = syntax.name.text.empty(),
                    .is_foreign = !syntax.body,
                    .is_pure = syntax.is_pure,
                    .is_stub = !syntax.stands_in_for.empty()};
  Scope parameters;
  for (const auto& parameter : syntax.parameters) {
    declare_variable(parameters, parameter, function.locals);
  }
  for (const tree::Name& created : syntax.creates) {
    if (const auto found = look_up_interface(created)) function.foreign_creates.push_back(*found);
  }
  if (function.is_stub) check_stub_signature(function, syntax.stands_in_for.front());
  function_syntax.push_back(&syntax);
  program.functions.push_back(std::move(function));
  return next_index(program.functions) - 1;
}

void Context::check_stub_signature(const Function& stub, const tree::Function& foreign) {
  const auto takes_the_same = [&](const Variable& own, const tree::Variable& declared) {
    return rules.same(own.type, resolve(tree.variable_types[declared.type]));
  };
  if (rules.same(stub.result, resolve(foreign.result)) &&
      std::equal(stub.locals.begin(), stub.locals.end(), foreign.parameters.begin(),
                 foreign.parameters.end(), takes_the_same)) {
    return;
  }
  error(stub.position, "the stub '{}' must take and return the types of its declaration, at {}",
        stub.name, program.sources.describe(foreign.name.position));
}

std::optional<std::uint32_t> Context::look_up(const Scopes& scopes, const tree::Name& name,
                                              std::string_view what) {
  for (const Scope* scope : scopes) {
    if (const auto index = scope->find(name.text)) return index;
  }
  std::vector<std::string_view> known;
  for (const Scope* scope : scopes) {
    for (const auto& entry : scope->entries) known.push_back(entry.first);
  }
  if (scopes.front() == &types) {
    known.insert(known.end(), {"bool", "int", "float", "string", "event", "machine", "any"});
  }
  error(name.position, "there is no {} '{}'{}", what, name.text, did_you_mean(name.text, known));
  return std::nullopt;
}

std::optional<FunctionIndex> Context::look_up_function(const tree::Name& name,
                                                       std::optional<MachineIndex> within) {
  if (!within) return look_up({&functions}, name, "function");
  return look_up({&machine_scopes[*within].functions, &functions}, name, "function");
}

std::optional<StateIndex> Context::look_up_state(const tree::StateName& name, MachineIndex within) {
  return look_up({&machine_scopes[within].states}, {name.text, name.position}, "state");
}

std::optional<InterfaceIndex> Context::look_up_interface(const tree::Name& name) {
  if (const auto machine = machines.find(name.text);
      machine && program.machines[*machine].is_spec) {
    error(name.position, "'{}' is a spec, not a machine; attach it to a test with 'assert {} in'",
          name.text, name.text);
    return std::nullopt;
  }
  return look_up({&interfaces}, name, "machine or interface");
}

std::optional<EventIndex> Context::look_up_event(const tree::Name& name, bool may_be_null) {
  if (name.text != "null") return look_up({&events}, name, "event");
  if (may_be_null) return kNullEvent;
  error(name.position,
        "the null event can only be handled; it cannot be deferred, ignored or listed here");
  return std::nullopt;
}

std::vector<EventIndex> Context::look_up_events(const tree::Names& names) {
  std::set<EventIndex> found;
  for (const tree::Name& name : names) {
    if (const auto event = look_up_event(name, false)) found.insert(*event);
  }
  return {found.begin(), found.end()};
}

TypeIndex Context::resolve(const tree::Type& syntax) {
  if (++type_depth > kMaxDefinitionDepth) {
    reporter.abandon(syntax.name.position,
                     phrase("this type is defined through more than {} others, which is the limit",
                            kMaxDefinitionDepth));
  }
  Type type{.field_names = distinct_fields(syntax.field_names)};
  for (const tree::Type& element : syntax.elements) type.elements.push_back(resolve(element));
  type.kind = syntax.kind.value_or(TypeKind::Invalid);
  const TypeIndex index =
      syntax.kind ? rules.make(type, syntax.name.position) : resolve_named(syntax.name);
  --type_depth;
  return index;
}

TypeIndex Context::resolve(const std::optional<tree::Type>& syntax) {
  return syntax ? resolve(*syntax) : kNullType;
}

TypeIndex Context::resolve_named(const tree::Name& name) {
  const auto index = look_up({&types}, name, "type");
  if (!index) return kInvalidType;
  NamedType& named = named_types[*index];
  if (named.definition != nullptr) named.type = resolve(*std::exchange(named.definition, nullptr));
  if (!named.type) {
    error(name.position, "the type '{}' is defined in terms of itself", name.text);
    named.type = kInvalidType;
  }
  return *named.type;
}

TypeIndex Context::interface_type(InterfaceIndex interface) {
  return rules.make({TypeKind::Interface, interface}, {});
}

std::vector<std::string> Context::distinct_fields(const tree::Names& names) {
  std::set<std::string_view> seen;
  std::vector<std::string> fields;
  for (const tree::Name& name : names) {
    if (!seen.insert(name.text).second) {
      error(name.position, "the field '{}' appears twice in this tuple", name.text);
    }
    fields.emplace_back(name.text);
  }
  return fields;
}

std::optional<TypeIndex> Context::entry_payload(const State& state) const {
  if (!state.entry || program.functions[*state.entry].parameter_count == 0) return std::nullopt;
  return program.functions[*state.entry].locals[0].type;
}

void Context::spend(std::size_t steps, Position position) {
  reporter.check_budget();
  linking_steps += steps;
  if (linking_steps <= kMaxLinkingSteps) return;
  reporter.abandon(position, phrase("the modules and tests are too large: working them out takes "
                                    "more than the limit of {} steps",
                                    kMaxLinkingSteps));
}

}  // namespace plateau::frontend
