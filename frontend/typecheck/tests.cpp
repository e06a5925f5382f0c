// From test declarations to linked tests.
#include <memory>
#include <utility>

#include "frontend/typecheck/modules.h"
#include "frontend/typecheck/parameters.h"
#include "frontend/typecheck/passes.h"

namespace plateau::frontend {
namespace {

class TestLinker {
 public:
  explicit TestLinker(Context& context) : context_(context), reach_(context.program) {}

  void run() {
    Scope names;
    for (const tree::Test& test : context_.tree.tests) {
      // As in P, an included project's tests stay with that project.
      if (context_.program.sources.files[test.name.position.file].is_dependency) continue;
      context_.declare(names, test.name, 0);
      link(test);
    }
    if (const auto main = context_.machines.find("Main"); main && context_.program.tests.empty()) {
      warn_of_missing_payload(*main, context_.program.machines[*main].position);
    }
  }

 private:
  void link(const tree::Test& syntax) {
    std::optional<Module> module = modules_.evaluate(syntax.module);
    if (syntax.refines) modules_.evaluate(*syntax.refines);
    std::vector<Assignment> assignments = assignments_of(context_, syntax);
    if (!module || !is_closed(*module, syntax)) return;
    const auto main_name = syntax.main ? syntax.main : module->main;
    if (!main_name) {
      if (syntax.is_implementation) return;
      return context_.error(syntax.name.position,
                            "this test has no main machine; write "
                            "'test {} [main = SomeMachine]:'",
                            syntax.name.text);
    }
    const auto main = find_main(*main_name, module->linking);
    if (!main) return;
    module->linking.main = *main;
    attach_scenarios(module->linking, syntax.name.position);
    warn_of_missing_payload(module->linking.bindings.at(*main).machine, main_name->position);

    Test test{std::string(syntax.name.text), syntax.name.position,
              std::make_shared<Linking>(std::move(module->linking))};
    judge(syntax, test, assignments.empty());
    if (assignments.empty()) context_.program.tests.push_back(test);
    for (Assignment& assignment : assignments) {
      Test& added = context_.program.tests.emplace_back(test);
      added.name += assignment.suffix;
      added.param_values = std::move(assignment.values);
    }
  }

  void attach_scenarios(Linking& linking, Position position) {
    for (MachineIndex index = 0; index < context_.program.machines.size(); ++index) {
      if (!context_.program.machines[index].is_scenario) continue;
      context_.spend(linking.bindings.size() + linking.specs.size(), position);
      attach_spec(linking, index);
    }
  }

  bool is_closed(const Module& module, const tree::Test& syntax) {
    bool closed = true;
    for (const auto& [created, position] : module.creates) {
      if (module.linking.bindings.contains(created)) continue;
      closed = false;
      context_.error(syntax.name.position,
                     "{} creates '{}', at {}, but its module has no machine for it; add one",
                     syntax.name.text, context_.program.interfaces[created].name,
                     context_.program.sources.describe(position));
    }
    return closed;
  }

  // The interface under which the main machine starts: its own, if the module binds that.
  std::optional<InterfaceIndex> find_main(const tree::Name& name, const Linking& linking) {
    const auto own = context_.look_up_interface(name);
    if (!own) return std::nullopt;
    const auto machine = context_.program.interfaces[*own].machine;
    std::optional<InterfaceIndex> found;
    for (const auto& [interface, binding] : linking.bindings) {
      if (binding.machine == machine && (!found || interface == own)) found = interface;
    }
    if (context_.tree.has_p1_tests && linking.bindings.contains(*own)) return own;
    if (!found)
      context_.error(name.position, "the main machine '{}' is not in the test's module", name.text);
    return found;
  }

  void warn_of_missing_payload(MachineIndex index, Position position) {
    const Program& program = context_.program;
    const Machine& machine = program.machines[index];
    const TypeIndex payload = program.interfaces[machine.interface].payload;
    if (context_.rules.accepts(payload, kNullType)) return;
    context_.reporter.warning(position,
                              phrase("the main machine {} takes a payload of type {}, but "
                                     "is started with none",
                                     machine.name, context_.name_of(payload)));
  }

  void judge(const tree::Test& syntax, Test& test, bool is_empty) {
    const Linking& linking = *test.linking;
    for (const auto& [interface, binding] : linking.bindings) {
      context_.spend(reach_.creations(binding.machine).size(), syntax.name.position);
    }
    if (!syntax.refines && !is_empty) return reach_.judge(test);
    const Sources& sources = context_.program.sources;
    context_.spend(sources.files[syntax.name.position.file].text.size() / 16, syntax.name.position);
    test.cannot_run = sources.diagnose(
        syntax.name.position,
        phrase(syntax.refines
                   ? "'{}' is a refinement test, which Plateau does not check; test each "
                     "of its modules against the same specs instead"
                   : "no assignment of the params of '{}' meets its 'assume'",
               syntax.name.text));
  }

  Context& context_;
  Reach reach_;
  ModuleChecker modules_{context_, reach_};
};

}  // namespace

void link_tests(Context& context) {
  TestLinker(context).run();
}

}  // namespace plateau::frontend
