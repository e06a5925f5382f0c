#include "sweep/plan/combination.h"

#include <algorithm>
#include <utility>

#include "checker/invariants.h"
#include "checker/terms/techniques.h"
#include "frontend/link/select.h"
#include "frontend/load.h"
#include "support/text/phrases.h"

namespace plateau::sweep {
namespace {

const JsonValue* chosen(const Combination& combination, const std::string& option) {
  const auto found = combination.find(option);
  return found == combination.end() ? nullptr : found->second;
}

// What the schema cannot say.
void check_options(const Combination& combination, Mistakes& mistakes) {
  const JsonValue* schedules = chosen(combination, "schedules");
  if (schedules && (chosen(combination, "no-hunt") || chosen(combination, "bound"))) {
    mistakes.push_back({schedules->offset,
                        "'schedules' counts random runs, which 'no-hunt' and 'bound' turn off"});
  }
  const JsonValue* required = chosen(combination, "require-liveness");
  if (required && chosen(combination, "no-liveness")) {
    mistakes.push_back({required->offset, "'no-liveness' excludes 'require-liveness'"});
  }
  const JsonValue* without = chosen(combination, "without");
  if (!without) return;
  const std::vector<std::string_view> known(checker::kTechniques.begin(),
                                            checker::kTechniques.end());
  for (const JsonValue* name : without->as_list()) {
    if (std::find(known.begin(), known.end(), name->text) != known.end()) continue;
    mistakes.push_back(
        {name->offset,
         "'" + name->text + "' cannot be turned off; the choices are " + list_of(known)});
  }
}

}  // namespace

std::vector<Combination> combinations_of(const Settings& settings) {
  std::vector<Combination> combinations(1);
  for (const auto& [option, values] : settings.axes) {
    for (const Combination& shorter : std::exchange(combinations, {})) {
      for (const JsonValue* value : values) {
        combinations.push_back(shorter);
        const bool off = value->type == JsonType::Boolean && value->text == "false";
        if (!off && !value->as_list().empty()) combinations.back()[option] = value;
      }
    }
  }
  return combinations;
}

JobOptions options_of(const Combination& combination) {
  JobOptions options;
  for (const auto& [option, value] : combination) {
    std::vector<std::string>& words = options[option];
    if (value->type == JsonType::Boolean) continue;
    for (const JsonValue* item : value->as_list()) words.push_back(item->text);
  }
  // Left to itself, each job would take every core.
  options.insert({"threads", {"1"}});
  return options;
}

std::vector<std::string> CombinationChecker::tests_of(const Combination& combination) {
  check_options(combination, mistakes_);
  const JsonValue* prefix = chosen(combination, "testcase");
  const JsonValue* main = chosen(combination, "main");
  if (prefix && main) {
    mistakes_.push_back({main->offset, "'main' cannot go together with a choice of tests"});
    return {""};
  }
  if (!loaded_.program) {
    refuse(entry_.offset, one_line(loaded_.errors.front()));
    return {""};
  }
  if (const JsonValue* invariants = chosen(combination, "invariant")) check_invariants(*invariants);

  frontend::TestChoice choice;
  if (prefix) choice.prefix = prefix->text;
  if (main) choice.main = main->text;
  const frontend::Selection selection = frontend::select_tests(*loaded_.program, choice);
  const JsonValue* chooser = prefix ? prefix : main;
  const std::size_t offset = chooser ? chooser->offset : entry_.offset;
  if (selection.error) {
    refuse(offset, one_line(*selection.error));
    return {""};
  }
  std::vector<std::string> names;
  for (const frontend::Test& test : selection.tests) {
    if (test.cannot_run) refuse(offset, one_line(*test.cannot_run));
    names.push_back(test.name);
  }
  return names;
}

void CombinationChecker::check_invariants(const JsonValue& invariants) {
  if (!checked_invariants_.insert(&invariants).second) return;
  for (const JsonValue* invariant : invariants.as_list()) {
    for (const auto& error :
         checker::parse_invariants({invariant->text}, *loaded_.program).errors) {
      // The opening quote stands where column 0 would.
      refuse(invariant->offset + error.column, error.message);
    }
  }
}

void CombinationChecker::refuse(std::size_t offset, const std::string& cause) {
  const std::vector<std::string>& expected = entry_.settings.expected;
  if (std::find(expected.begin(), expected.end(), "invalid") != expected.end()) return;
  mistakes_.push_back({offset, "for '" + entry_.name + "': " + cause});
}

}  // namespace plateau::sweep
