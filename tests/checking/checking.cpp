#include "tests/checking/checking.h"

#include "frontend/run/execution.h"

namespace plateau::testing {
namespace {

std::string replay(frontend::Execution execution, const frontend::Schedule& schedule,
                   std::optional<frontend::RunError>& error) {
  frontend::StepRecord record;
  for (const frontend::ScheduledStep& step : schedule) {
    if (const auto misfit = execution.follow(step, &record)) return "no replay: " + *misfit;
  }
  if (!execution.found_bug()) return "no replay: the run passes";
  error = execution.error();
  return std::string(to_string(error->kind)) + ": " + error->message;
}

}  // namespace

Checked check(const frontend::Program& program, const frontend::Test& test,
              const CheckOptions& options) {
  engine::Budget budget;
  frontend::ProgramModel model(program, test, {options.reduce, options.fail_on_spin}, budget);
  Checked checked;
  checked.result = abstraction::verify(
      model, {.reduce = options.reduce}, budget,
      [&](const abstraction::Progress& progress) { return progress.work < options.work; });
  checked.warnings = model.warnings();
  checked.dropped_variables = model.dropped_variables();
  if (checked.result.verdict == abstraction::Verdict::Safe) {
    checked.summary = "safe";
  } else if (checked.result.verdict == abstraction::Verdict::Unsafe) {
    checked.summary =
        replay(frontend::Execution(compile(program, test), {options.fail_on_spin}),
               model.schedule(checked.result.counterexample.value().path), checked.error);
  } else if (checked.result.ending == abstraction::Ending::ModelLimit) {
    checked.summary = "limit: " + checked.result.limit;
  } else {
    checked.summary = "no bug found";
    checked.growth = model.growth();
  }
  return checked;
}

std::string load_errors(const frontend::Loaded& loaded) {
  std::string text;
  for (const frontend::Diagnostic& error : loaded.errors) text += render(error);
  return text;
}

}  // namespace plateau::testing
