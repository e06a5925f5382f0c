#include "report/junit/junit_report.h"

#include "report/junit/junit.h"
#include "report/text/text_report.h"
#include "report/wording/wording.h"

namespace plateau::report {
namespace {

JunitCase junit_case(const std::string& program, const checker::TestResult& result) {
  const auto details = [&](const TextSink& out) { write_result_text(out, result, false); };
  JunitCase one{.group = program,
                .name = result.test.empty() ? program : result.test,
                .kind = std::string(name_of(result.verdict)),
                .message = summary(result),
                .details = whole_text(details),
                .warnings = result.warnings,
                .seconds = result.seconds};
  if (result.verdict == checker::Verdict::Unsafe) {
    one.outcome = JunitCase::Outcome::Failed;
    one.kind = result.trace->failure->kind;
  } else if (result.verdict == checker::Verdict::Invalid) {
    one.outcome = JunitCase::Outcome::Error;
    one.details.clear();
    for (const frontend::Diagnostic& error : result.errors) one.details += render(error);
  } else if (result.stopped == checker::Stop::InternalError) {
    one.outcome = JunitCase::Outcome::Error;
    one.kind = name_of(result.stopped);
  } else if (exit_code(result) != 0) {
    one.outcome = JunitCase::Outcome::Skipped;
  }
  return one;
}

}  // namespace

std::string results_junit(const std::string& program,
                          const std::vector<checker::TestResult>& results) {
  std::vector<JunitCase> cases;
  cases.reserve(results.size());
  for (const checker::TestResult& result : results) cases.push_back(junit_case(program, result));
  return junit_xml(program, cases);
}

}  // namespace plateau::report
