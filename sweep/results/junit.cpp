#include "sweep/results/junit.h"

#include "report/junit/junit.h"
#include "sweep/results/rows.h"

namespace plateau::sweep {
namespace {

using report::JunitCase;

JunitCase case_of_job(const PlannedJob& planned, const Job& job) {
  return {.group = planned.experiment.empty() ? planned.program : planned.experiment,
          .name = job.label};
}

JunitCase case_of_row(const Row& row) {
  const Outcome& outcome = row.record->outcome;
  JunitCase one = case_of_job(*row.planned, row.job());
  one.details = row.ending() + ": " + outcome.summary + "\nplateau check " +
                shell_line(row.job().paths) + " " + shell_line(option_words(row.job().options)) +
                "\nid: " + row.job().id + "\n";
  one.warnings = outcome.warnings;
  one.seconds = row.record->wall_seconds;
  if (row.as_expected()) return one;
  one.outcome = row.record->failed() ? JunitCase::Outcome::Error : JunitCase::Outcome::Failed;
  one.kind = row.ending();
  one.message = row.complaint();
  return one;
}

}  // namespace

std::string render_junit(const Plan& plan, const Store& store) {
  std::vector<JunitCase> cases;
  for (const Row& row : collect_rows(plan, store)) cases.push_back(case_of_row(row));
  for (const PlannedJob& planned : plan.jobs) {
    if (const std::optional<Job> step = store.next_step(planned.job)) {
      JunitCase& one = cases.emplace_back(case_of_job(planned, *step));
      one.outcome = JunitCase::Outcome::Skipped;
      one.message = "unfinished";
    }
  }
  return report::junit_xml(plan.title, cases);
}

std::string render_junit_error(const std::string& configuration, const std::string& cause) {
  return report::junit_xml(configuration, {{.group = configuration,
                                            .name = "sweep",
                                            .outcome = JunitCase::Outcome::Error,
                                            .kind = "invalid",
                                            .message = cause.substr(0, cause.find('\n')),
                                            .details = cause}});
}

}  // namespace plateau::sweep
