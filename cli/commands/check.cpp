#include "cli/commands/check.h"

#include "checker/checker.h"
#include "checker/invariants.h"
#include "cli/commands/output.h"
#include "cli/commands/progress_line.h"
#include "frontend/link/select.h"
#include "frontend/load.h"
#include "report/html/html_report.h"
#include "report/json/json_report.h"
#include "report/text/text_report.h"
#include "report/trace/trace_file.h"
#include "support/system/files.h"
#include "support/system/resources.h"
#include "support/system/signals.h"
#include "support/system/stopwatch.h"
#include "support/text/escape.h"

namespace plateau::cli {
namespace {

void require_output_files(const CheckRequest& request) {
  require_output_file("--trace", request.trace_file);
  require_output_file("--html", request.html_file);
  if (request.trace_file && request.html_file &&
      is_same_file(*request.trace_file, *request.html_file)) {
    throw Refusal("--trace and --html name the same file");
  }
}

void list_tests(const std::vector<frontend::Test>& tests, bool json) {
  std::vector<std::string> names;
  std::string text;
  for (const frontend::Test& test : tests) {
    names.push_back(test.name);
    text += terminal_safe(test.name) + "\n";
  }
  print(json ? report::test_list_json(names) : text);
}

checker::CheckOptions with_invariants(const CheckRequest& request,
                                      const frontend::Program& program) {
  checker::ParsedInvariants parsed = checker::parse_invariants(request.invariants, program);
  if (!parsed.errors.empty()) throw Refusal(parsed.errors);
  checker::CheckOptions options = request.options;
  options.search.invariants = std::move(parsed.invariants);
  return options;
}

checker::TestResult check_with_progress(const frontend::Program& program,
                                        const frontend::Test& test, checker::CheckOptions options) {
  ProgressLine line(test.name);
  options.listener = [&](const checker::Progress& progress, const checker::TestResult& so_far) {
    line.update(progress, so_far.hunt.value_or(checker::HuntCoverage{}));
    return true;
  };
  return checker::check(program, test, options);
}

// Frees the tables of the test before. The last ones are left to the operating system, which frees
// them far faster.
void replace_tables(std::shared_ptr<void> tables) {
  static auto* const kept = new std::shared_ptr<void>;
  const bool had_some = *kept != nullptr;
  *kept = std::move(tables);
  if (had_some) release_free_memory();
}

void print_result(const checker::TestResult& result, bool json, bool one_of_many) {
  print_diagnostics(result.errors);
  for (const std::string& warning : result.warnings) {
    print_diagnostics({{.severity = frontend::Severity::Warning, .message = warning}});
  }
  if (!json) print(report::result_text(result) + (one_of_many ? "\n" : ""));
}

bool write_result_files(const CheckRequest& request,
                        const std::vector<checker::TestResult>& results) {
  std::vector<const checker::Trace*> traces;
  for (const checker::TestResult& result : results) {
    if (result.trace) traces.push_back(&*result.trace);
  }
  const bool saved = !request.trace_file || traces.empty() || try_to_write([&] {
    report::write_trace_file(*request.trace_file, request.paths, traces);
  });
  const bool drawn = !request.html_file || try_to_write([&] {
    write_file_atomically(*request.html_file, report::results_page(results));
  });
  return saved && drawn;
}

int check_program(const CheckRequest& request) {
  const Stopwatch clock;
  const frontend::Loaded loaded = frontend::load(request.paths);
  print_diagnostics(loaded.warnings);
  if (!loaded.program) throw Refusal(loaded.errors);
  const auto [tests, error] = select_tests(*loaded.program, {request.testcase, request.main});
  if (error) throw Refusal(std::vector{*error});
  if (request.list_tests) {
    list_tests(tests, request.json);
    return 0;
  }

  checker::CheckOptions options = with_invariants(request, *loaded.program);
  catch_interrupts();
  std::vector<checker::TestResult> results;
  int code = 0;
  for (const frontend::Test& test : tests) {
    replace_tables(nullptr);
    options.allowance.seconds = (request.options.allowance.seconds - clock.seconds()) /
                                static_cast<double>(tests.size() - results.size());
    results.push_back(check_with_progress(*loaded.program, test, options));
    replace_tables(std::move(results.back().tables));
    print_result(results.back(), request.json, tests.size() > 1);
    code = checker::graver_exit_code(code, exit_code(results.back().verdict));
  }

  if (!write_result_files(request, results)) code = exit_code(checker::Verdict::Invalid);
  if (request.json) {
    print(report::results_json(results));
  } else if (results.size() > 1) {
    print(report::overview_text(results));
  }
  return code;
}

}  // namespace

int run_check(const CheckRequest& request) {
  require_output_files(request);
  try {
    return check_program(request);
  } catch (const Refusal& refusal) {
    // The page of an earlier check must not outlive it.
    write_result_files(request, {checker::invalid_result("", refusal.errors)});
    throw;
  }
}

}  // namespace plateau::cli
