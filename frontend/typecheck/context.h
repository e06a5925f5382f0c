// What the checker's passes share: the program so far, and its names.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/parse/tree.h"
#include "frontend/source/reporter.h"
#include "frontend/typecheck/scope.h"
#include "frontend/typecheck/type_rules.h"
#include "frontend/typed_tree/program.h"
#include "support/text/phrases.h"

namespace plateau::frontend {

using Scopes = std::vector<const Scope*>;

template <typename List>
std::uint32_t next_index(const List& list) {
  return static_cast<std::uint32_t>(list.size());
}

// Events, enums, machines and declared interfaces keep the order they have in the tree.
struct Context {
  struct NamedType {
    std::optional<TypeIndex> type;
    const tree::Type* definition = nullptr;  // Of an alias, until it is first needed.
  };

  struct MachineScopes {
    Scope variables;
    Scope functions;
    Scope states;
  };

  Context(const tree::Program& parsed, Program& checked, Reporter& errors)
      : tree(parsed), program(checked), reporter(errors), rules(checked, errors) {}

  template <typename... Parts>
  void error(Position position, std::string_view pattern, const Parts&... parts) {
    reporter.error(position, phrase(pattern, parts...));
  }

  bool is_p1() const { return program.dialect == Dialect::P1; }
  std::string name_of(TypeIndex type) const { return type_name(program, type); }

  // Reports a name that the scope, or the one it must not clash with, has already.
  bool declare(Scope& scope, const tree::Name& name, std::uint32_t index,
               const Scope* rival = nullptr);
  void declare_variable(Scope& scope, const tree::Variable& variable, std::vector<Variable>& list);
  FunctionIndex declare_function(const tree::Function& syntax, std::string name,
                                 std::optional<MachineIndex> owner);

  void check_stub_signature(const Function& stub, const tree::Function& foreign);

  // From the first scope that has the name. If none has, says that there is no such `what`.
  std::optional<std::uint32_t> look_up(const Scopes& scopes, const tree::Name& name,
                                       std::string_view what);
  std::optional<FunctionIndex> look_up_function(const tree::Name& name,
                                                std::optional<MachineIndex> within);
  std::optional<StateIndex> look_up_state(const tree::StateName& name, MachineIndex within);
  std::optional<InterfaceIndex> look_up_interface(const tree::Name& name);
  std::optional<EventIndex> look_up_event(const tree::Name& name, bool may_be_null);
  std::vector<EventIndex> look_up_events(const tree::Names& names);  // Sorted.

  TypeIndex resolve(const tree::Type& syntax);
  TypeIndex resolve(const std::optional<tree::Type>& syntax);  // kNullType for nothing.
  TypeIndex resolve_named(const tree::Name& name);
  TypeIndex interface_type(InterfaceIndex interface);
  std::vector<std::string> distinct_fields(const tree::Names& names);

  // The type of the parameter of the state's entry function, if it has one.
  std::optional<TypeIndex> entry_payload(const State& state) const;

  // Counts work on modules and tests, and abandons the load when there is too much.
  void spend(std::size_t steps, Position position);

  const tree::Program& tree;
  Program& program;
  Reporter& reporter;
  TypeRules rules;

  Scope types;  // Into named_types. Holds enums, interfaces and machines too.
  Scope events;
  Scope enum_elements;  // Into enum_constants.
  Scope interfaces;     // Those that `new` can create.
  Scope machines;
  Scope functions;
  Scope params;
  std::vector<MachineScopes> machine_scopes;
  std::vector<NamedType> named_types;
  std::vector<Expr> enum_constants;
  std::vector<const tree::Function*> function_syntax;
  std::vector<std::optional<TypeIndex>> variable_types;
  std::size_t type_depth = 0;
  std::size_t linking_steps = 0;
};

}  // namespace plateau::frontend
