#include "tests/checking/checking.h"

#include "checker/checker.h"
#include "frontend/automata/reports.h"
#include "frontend/compile.h"

namespace plateau::testing {

Checked check(const frontend::Program& program, const frontend::Test& test,
              const CheckOptions& options) {
  const checker::TestResult result = checker::check(
      program, test,
      {.search = {.reduce = options.reduce},
       .fail_on_spin = options.fail_on_spin,
       .hunt = options.hunt,
       .listener = [&](const checker::Progress& progress, const checker::TestResult&) {
         return progress.work < options.work;
       }});
  Checked checked{.result = result.search,
                  .warnings = result.warnings,
                  .cause = result.cause,
                  .growth = result.growth};
  if (options.reduce)
    checked.dropped_variables = frontend::find_dropped_variables(*compile(program, test)->reduced);
  if (result.trace) {
    checked.error = result.trace->failure;
    checked.summary = checked.error->kind + ": " + checked.error->message;
  } else if (result.verdict == checker::Verdict::Safe) {
    checked.summary = "safe";
  } else if (result.stopped == checker::Stop::InternalError) {
    checked.summary = result.warnings.back();
  } else {
    checked.summary =
        result.stopped == checker::Stop::Limit ? "limit: " + result.search.limit : "no bug found";
  }
  return checked;
}

std::string load_errors(const frontend::Loaded& loaded) {
  std::string text;
  for (const frontend::Diagnostic& error : loaded.errors) text += render(error);
  return text;
}

}  // namespace plateau::testing
