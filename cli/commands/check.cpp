#include "cli/commands/check.h"

#include "cli/check/checker.h"
#include "cli/check/invariants.h"
#include "cli/commands/output.h"
#include "cli/limits/signals.h"
#include "cli/report/html_report.h"
#include "cli/report/json_report.h"
#include "cli/report/progress_line.h"
#include "cli/report/text_report.h"
#include "cli/system/files.h"
#include "cli/text/escape.h"
#include "cli/trace/trace_file.h"
#include "frontend/load.h"
#include "frontend/program/select.h"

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
  print(json ? test_list_json(names) : text);
}

CheckOptions with_invariants(const CheckRequest& request, const frontend::Program& program) {
  ParsedInvariants parsed = parse_invariants(request.invariants, program);
  if (!parsed.errors.empty()) throw Refusal(parsed.errors);
  CheckOptions options = request.options;
  options.search.invariants = std::move(parsed.invariants);
  return options;
}

TestResult check_with_progress(Checker& checker, const frontend::Test& test, Allowance allowance) {
  ProgressLine line(test.name);
  return checker.check(test, allowance, [&](const auto& progress, const auto& hunt) {
    line.update(progress, hunt);
  });
}

void print_result(const TestResult& result, bool json, bool one_of_many) {
  print_diagnostics(result.errors);
  for (const std::string& warning : result.warnings) {
    print_diagnostics({{.severity = frontend::Severity::Warning, .message = warning}});
  }
  if (!json) print(result_text(result) + (one_of_many ? "\n" : ""));
}

bool write_result_files(const CheckRequest& request, const std::vector<TestResult>& results) {
  std::vector<const Trace*> traces;
  for (const TestResult& result : results) {
    if (result.trace) traces.push_back(&*result.trace);
  }
  const bool saved = !request.trace_file || traces.empty() || try_to_write([&] {
    write_trace_file(*request.trace_file, request.paths, traces);
  });
  const bool drawn = !request.html_file || try_to_write([&] {
    write_file_atomically(*request.html_file, results_page(results));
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

  Checker checker(*loaded.program, with_invariants(request, *loaded.program));
  catch_interrupts();
  std::vector<TestResult> results;
  int code = 0;
  for (const frontend::Test& test : tests) {
    Allowance share = request.allowance;
    share.seconds =
        (share.seconds - clock.seconds()) / static_cast<double>(tests.size() - results.size());
    results.push_back(check_with_progress(checker, test, share));
    print_result(results.back(), request.json, tests.size() > 1);
    code = graver_exit_code(code, exit_code(results.back().verdict));
  }

  if (!write_result_files(request, results)) code = exit_code(Verdict::Invalid);
  if (request.json) {
    print(results_json(results));
  } else if (results.size() > 1) {
    print(overview_text(results));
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
    write_result_files(request, {invalid_result("", refusal.errors)});
    throw;
  }
}

}  // namespace plateau::cli
