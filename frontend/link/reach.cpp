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
      kind == TypeKind::Machine || kind == TypeKind::Interface || kind == TypeKind::Foreign) {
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

Diagnostic why_unrunnable(const Program& program, const Machine& machine,
                          const Function& function) {
  if (const auto& use = function.proof_use) {
    return program.sources.diagnose(
        use->position,
        phrase("{} runs code with '{}', which only PVerifier reads; state the condition in plain P",
               machine.name, use->word));
  }
  Diagnostic error = program.sources.diagnose(
      function.position,
      phrase("{} uses the {} function '{}', which Plateau cannot run; give it a body in P with "
             "--stubs FILE.p",
             machine.name, function.is_pure ? "pure" : "foreign", function.name));
  error.skeleton = program.stub_skeleton;
  return error;
}

}  // namespace

Reach::Reach(const Program& program) : program_(program), owned_(program.machines.size()) {
  for (FunctionIndex index = 0; index < program.functions.size(); ++index) {
    summaries_.push_back(summarize(index));
    if (const auto owner = program.functions[index].owner) owned_[*owner].push_back(index);
  }
}

Reach::Summary Reach::summarize(FunctionIndex index) const {
  const Function& function = program_.functions[index];
  Summary summary;
  if (function.is_foreign || function.proof_use) summary.unrunnable = index;
  if (function.is_stub) summary.stubs = {index};
  for (const InterfaceIndex created : function.foreign_creates) {
    summary.creations.emplace(created, function.position);
  }

  std::set<FunctionIndex> calls;
  walk_tree(
      function.body, [](const Stmt&) {},
      [&](const Expr& expr) {
        if (expr.kind == ExprKind::Call) calls.insert(expr.index);
        if (expr.kind == ExprKind::New) summary.creations.emplace(expr.index, expr.position);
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
    total.stubs.insert(total.stubs.end(), summary.stubs.begin(), summary.stubs.end());
    if (!total.unrunnable) total.unrunnable = summary.unrunnable;
  }
  return total;
}

const Reach::Creations& Reach::creations(MachineIndex machine) {
  const auto [entry, is_new] = creations_.try_emplace(machine);
  if (!is_new) return entry->second;
  std::vector<FunctionIndex> roots = functions_run_by_states(program_.machines[machine]);
  roots.insert(roots.end(), owned_[machine].begin(), owned_[machine].end());
  return entry->second = follow_calls(std::move(roots)).creations;
}

const Reach::Behaviour& Reach::behaviour(MachineIndex index) {
  const auto [entry, is_new] = behaviours_.try_emplace(index);
  if (!is_new) return entry->second;
  const Machine& machine = program_.machines[index];
  Summary summary = follow_calls(functions_run_by_states(machine));
  entry->second.stubs = std::move(summary.stubs);
  entry->second.creations = std::move(summary.creations);
  if (const auto use = use_of_missing_payload(program_, machine)) {
    entry->second.missing_payload = program_.sources.diagnose(
        *use, phrase("{} uses its payload, but a main machine is started with none; start a "
                     "machine that creates it with one",
                     machine.name));
  }
  if (summary.unrunnable) {
    entry->second.foreign =
        why_unrunnable(program_, machine, program_.functions[*summary.unrunnable]);
  }
  return entry->second;
}

void Reach::judge(Test& test) {
  std::set<FunctionIndex> stubs;
  test.cannot_run = obstacle(*test.linking, stubs);
  test.stubs.assign(stubs.begin(), stubs.end());
}

std::optional<Diagnostic> Reach::obstacle(const Linking& linking, std::set<FunctionIndex>& stubs) {
  const Behaviour& main = behaviour(linking.bindings.at(linking.main).machine);
  if (main.missing_payload) return main.missing_payload;
  std::vector<InterfaceIndex> pending{linking.main};
  std::set<InterfaceIndex> seen{linking.main};
  for (std::size_t next = 0; next < pending.size(); ++next) {
    const InterfaceIndex creator = pending[next];
    const Behaviour& found = behaviour(linking.bindings.at(creator).machine);
    if (found.foreign) return found.foreign;
    stubs.insert(found.stubs.begin(), found.stubs.end());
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
    const Behaviour& found = behaviour(spec);
    if (found.foreign) return found.foreign;
    stubs.insert(found.stubs.begin(), found.stubs.end());
  }
  return std::nullopt;
}

}  // namespace plateau::frontend
