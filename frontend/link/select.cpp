#include "frontend/link/select.h"

#include <memory>
#include <utility>

#include "frontend/link/reach.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

Selection no_selection(std::string message) {
  return {.error = Diagnostic{.message = std::move(message)}};
}

// Every machine stands for itself, and every spec watches every machine.
Linking link_everything(const Program& program, const Machine& main) {
  Linking linking{.main = main.interface};
  for (MachineIndex index = 0; index < program.machines.size(); ++index) {
    if (program.machines[index].is_spec) linking.specs.push_back(index);
  }
  for (MachineIndex index = 0; index < program.machines.size(); ++index) {
    const Machine& machine = program.machines[index];
    if (!machine.is_spec) linking.bindings[machine.interface] = {index, {}, linking.specs};
  }
  return linking;
}

Selection select_machine(const Program& program, const std::string& name, bool asked_for) {
  std::vector<std::string_view> others;
  for (const Machine& machine : program.machines) {
    if (machine.name != name) {
      if (!machine.is_spec) others.push_back(machine.name);
    } else if (machine.is_spec) {
      return {
          .error = program.sources.diagnose(
              machine.position, phrase("'{}' is a spec, which cannot be the main machine", name))};
    } else {
      Test test{name, machine.position,
                std::make_shared<Linking>(link_everything(program, machine)),
                default_param_values(program)};
      Reach(program).judge(test);
      return {.tests = {std::move(test)}};
    }
  }
  if (others.empty()) return no_selection("the program has no machine to start");
  if (asked_for) {
    return no_selection(phrase("there is no machine '{}'; the machines are: {}{}", name,
                               list_of(others), did_you_mean(name, others)));
  }
  return no_selection(
      "the program declares no test and has no machine 'Main'; declare a test, or "
      "use --main with one of: " +
      list_of(others));
}

Selection select_by_prefix(const std::vector<Test>& tests, const std::string& prefix) {
  std::vector<std::string_view> names;
  Selection selection;
  for (const Test& test : tests) {
    if (test.name == prefix) return {.tests = {test}};
    if (test.name.starts_with(prefix)) selection.tests.push_back(test);
    // The assignments of a parameterised test are listed as one.
    const auto name = std::string_view(test.name).substr(0, test.name.find("___", 1));
    if (names.empty() || names.back() != name) names.push_back(name);
  }
  if (!selection.tests.empty()) return selection;
  return no_selection(phrase("no test's name starts with '{}'; the tests are: {}{}", prefix,
                             list_of(names), did_you_mean(prefix, names)));
}

}  // namespace

std::vector<Expr> default_param_values(const Program& program) {
  std::vector<Expr> values;
  values.reserve(program.params.size());
  for (const Variable& param : program.params) {
    values.push_back({ExprKind::Default, param.type, param.position});
  }
  return values;
}

Selection select_tests(const Program& program, const TestChoice& choice) {
  if (choice.main) return select_machine(program, *choice.main, true);
  Selection all = program.tests.empty() ? select_machine(program, "Main", false)
                                        : Selection{.tests = program.tests};
  if (all.error || !choice.prefix) return all;
  return select_by_prefix(all.tests, *choice.prefix);
}

}  // namespace plateau::frontend
