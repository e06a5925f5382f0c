#include "frontend/link/reach.h"

#include <set>
#include <utility>

#include "frontend/typed_tree/walk.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

std::vector<FunctionIndex> functions_run_by_states(const Machine& machine) {
  std::vector<FunctionIndex> functions;
  for (const State& state : machine.states) {
    if (state.entry) functions.push_back(*state.entry);
    if (state.exit) functions.push_back(*state.exit);
    for (const Handler& handler : state.handlers) {
      if (handler.function) functions.push_back(*handler.function);
    }
  }
  return functions;
}

// Where a main machine, which is started with null, uses a payload whose type has no null.
std::optional<Position> use_of_missing_payload(const Program& program, const Machine& main) {
  if (main.states.empty() || !main.states[main.start].entry) return std::nullopt;
  const Function& entry = program.functions[*main.states[main.start].entry];
  if (entry.parameter_count == 0) return std::nullopt;
  const TypeKind kind = program.types[entry.locals[0].type].kind;
  if (kind == TypeKind::Any || kind == TypeKind::Data || kind == TypeKind::Event ||
      kind == TypeKind::Machine || kind == TypeKind::Interface) {
    return std::nullopt;
  }
  std::optional<Position> use;
  walk_tree(
      entry.body, [](const Stmt&) {},
      [&](const Expr& expr) {
        if (!use && expr.kind == ExprKind::Local && expr.index == 0) use = expr.position;
      });
  return use;
}

}  // namespace

Reach::Reach(const Program& program) : program_(program), foreign_part_(program.types.size()) {
  for (TypeIndex index = 0; index < program.types.size(); ++index) {
    const Type& type = program.types[index];
    if (type.kind == TypeKind::Foreign)
      foreign_part_[index] = &program.foreign_types[type.declaration];
    for (const TypeIndex element : type.elements) {
      if (foreign_part_[element] != nullptr) foreign_part_[index] = foreign_part_[element];
    }
  }
  for (const Function& function : program.functions) summaries_.push_back(summarize(function));
}

void Reach::note_type(TypeIndex type, Position position, Summary& summary) const {
  if (summary.foreign || foreign_part_[type] == nullptr) return;
  const std::string& name = foreign_part_[type]->name;
  summary.foreign = {position, phrase("the foreign type '{}', which Plateau cannot look into; "
                                      "define it in P, as in 'type {} = int;'",
                                      name, name)};
}

Reach::Summary Reach::summarize(const Function& function) const {
  Summary summary;
  if (function.is_foreign) {
    summary.foreign = {function.position,
                       phrase("the foreign function '{}', which Plateau cannot run; give it a body "
                              "in P, using choose() for results that can vary",
                              function.name)};
  }
  for (const InterfaceIndex created : function.foreign_creates) {
    summary.creations.emplace(created, function.position);
  }
  for (const Variable& local : function.locals) note_type(local.type, local.position, summary);
  std::set<FunctionIndex> calls;
  walk_tree(
      function.body, [](const Stmt&) {},
      [&](const Expr& expr) {
        if (expr.kind == ExprKind::Call) calls.insert(expr.index);
        if (expr.kind == ExprKind::New) summary.creations.emplace(expr.index, expr.position);
        note_type(expr.type, expr.position, summary);
      });
  summary.calls.assign(calls.begin(), calls.end());
  return summary;
}

Reach::Summary Reach::follow_calls(std::vector<FunctionIndex> pending) const {
  Summary total;
  std::vector<bool> seen(summaries_.size());
  for (std::size_t next = 0; next < pending.size(); ++next) {
    if (seen[pending[next]]) continue;
    seen[pending[next]] = true;
    const Summary& summary = summaries_[pending[next]];
    pending.insert(pending.end(), summary.calls.begin(), summary.calls.end());
    total.creations.insert(summary.creations.begin(), summary.creations.end());
    if (!total.foreign) total.foreign = summary.foreign;
  }
  return total;
}

const Reach::Creations& Reach::creations(MachineIndex machine) {
  const auto [entry, is_new] = creations_.try_emplace(machine);
  if (!is_new) return entry->second;
  std::vector<FunctionIndex> roots = functions_run_by_states(program_.machines[machine]);
  for (FunctionIndex index = 0; index < program_.functions.size(); ++index) {
    if (program_.functions[index].owner == machine) roots.push_back(index);
  }
  return entry->second = follow_calls(std::move(roots)).creations;
}

const Reach::Behaviour& Reach::behaviour(MachineIndex index) {
  const auto [entry, is_new] = behaviours_.try_emplace(index);
  if (!is_new) return entry->second;
  const Machine& machine = program_.machines[index];
  Summary summary = follow_calls(functions_run_by_states(machine));
  for (const Variable& variable : machine.variables) {
    note_type(variable.type, variable.position, summary);
  }
  entry->second.creations = std::move(summary.creations);
  if (const auto use = use_of_missing_payload(program_, machine)) {
    entry->second.missing_payload = program_.sources.diagnose(
        *use, phrase("{} uses its payload, but a main machine is started with none; start a "
                     "machine that creates it with one",
                     machine.name));
  }
  if (summary.foreign) {
    entry->second.foreign = program_.sources.diagnose(
        summary.foreign->position, phrase("{} uses {}", machine.name, summary.foreign->what));
  }
  return entry->second;
}

std::optional<Diagnostic> Reach::obstacle(const Linking& linking) {
  const Behaviour& main = behaviour(linking.bindings.at(linking.main).machine);
  if (main.missing_payload) return main.missing_payload;
  std::vector<InterfaceIndex> pending{linking.main};
  std::set<InterfaceIndex> seen{linking.main};
  for (std::size_t next = 0; next < pending.size(); ++next) {
    const InterfaceIndex creator = pending[next];
    const Behaviour& found = behaviour(linking.bindings.at(creator).machine);
    if (found.foreign) return found.foreign;
    for (const auto& [written, position] : found.creations) {
      const InterfaceIndex created = linking.created(creator, written);
      if (!linking.bindings.contains(created)) {
        const std::string& name = program_.interfaces[created].name;
        return program_.sources.diagnose(
            position, phrase("no machine is bound to the interface '{}'; declare a test whose "
                             "module has a binding such as { SomeMachine -> {} }",
                             name, name));
      }
      if (seen.insert(created).second) pending.push_back(created);
    }
  }
  for (const MachineIndex spec : linking.specs) {
    if (const auto& foreign = behaviour(spec).foreign) return foreign;
  }
  return std::nullopt;
}

}  // namespace plateau::frontend
