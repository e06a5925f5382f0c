#include "cli/commands/check.h"

#include <absl/strings/str_join.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <variant>

#include "checker/invariants.h"
#include "checker/suite/suite.h"
#include "cli/commands/output.h"
#include "cli/commands/progress_line.h"
#include "frontend/link/select.h"
#include "frontend/load.h"
#include "report/json/json_report.h"
#include "report/text/text_report.h"
#include "support/system/files.h"
#include "support/system/signals.h"
#include "support/system/stopwatch.h"
#include "support/text/escape.h"

namespace plateau::cli {
namespace {

void require_output_files(const report::ResultFiles& files) {
  if (files.folder) {
    require_output_name("--outdir", *files.folder);
    report::prepare_result_folder(*files.folder);
  }
  std::map<std::string, std::string> taken;
  for (const auto& [option, path] : {std::pair{"--trace", files.trace},
                                     {"--html", files.html},
                                     {"--junit", files.junit},
                                     {"--sarif", files.sarif}}) {
    if (!path) continue;
    require_output_file(option, path);
    for (const auto& [other, other_path] : taken) {
      if (is_same_file(*path, other_path))
        throw Refusal(other + " and " + option + " name the same file");
    }
    taken[option] = *path;
  }
}

void note_ignored_flags(const std::vector<std::string>& flags) {
  if (flags.empty()) return;
  std::fputs(("note: ignoring " + absl::StrJoin(flags, ", ") +
              "; Plateau searches exhaustively, and mixes its own strategies for random runs\n")
                 .c_str(),
             stderr);
}

void list_tests(const frontend::Loaded& loaded, const std::vector<frontend::Test>& tests,
                bool json) {
  std::vector<std::string> names;
  std::string text;
  for (const frontend::Test& test : tests) {
    names.push_back(test.name);
    text += terminal_safe(test.name) + "\n";
  }
  print(json ? report::test_list_json(names, loaded.warnings) : text);
}

checker::CheckOptions with_invariants(const CheckRequest& request,
                                      const frontend::Program& program) {
  checker::ParsedInvariants parsed = checker::parse_invariants(request.invariants, program);
  if (!parsed.errors.empty()) throw Refusal(parsed.errors);
  checker::CheckOptions options = request.options;
  options.search.invariants = std::move(parsed.invariants);
  return options;
}

void print_result(const checker::TestResult& result, const CheckRequest& request,
                  bool one_of_many) {
  print_diagnostics(result.errors);
  for (std::size_t i = result.load_warnings; i < result.warnings.size(); ++i) {
    print_diagnostics({{.severity = frontend::Severity::Warning, .message = result.warnings[i]}});
  }
  if (request.json) return;
  print([&](const TextSink& out) {
    report::write_result_text(out, result, request.verbose);
    if (one_of_many) out("\n");
  });
}

void print_json(const std::vector<checker::TestResult>& results) {
  print([&](const TextSink& out) { report::write_results_json(out, results); });
}

std::vector<checker::TestResult> check_and_print(const frontend::Program& program,
                                                 const std::vector<frontend::Test>& tests,
                                                 const checker::CheckOptions& options,
                                                 const CheckRequest& request) {
  ProgressLine line(request.verbose);
  checker::SuiteListener listener;
  listener.on_progress = [&](const std::string& test, const checker::Progress& progress,
                             const checker::TestResult& so_far) {
    line.update(test, progress, so_far.hunt.value_or(checker::HuntCoverage{}));
  };
  listener.on_result = [&](const checker::TestResult& result) {
    line.erase();
    print_result(result, request, tests.size() > 1);
  };
  std::vector<checker::TestResult> results = checker::check_all(program, tests, options, listener);
  // Left to the operating system, which frees them far faster.
  static auto* const last_tables = new std::shared_ptr<void>;
  *last_tables = std::move(results.back().tables);
  return results;
}

bool write_result_files(const CheckRequest& request,
                        const std::vector<checker::TestResult>& results) {
  const std::vector<std::string> failures =
      report::write_result_files(request.files, request.paths, results);
  for (const std::string& failure : failures) print_diagnostics({{.message = failure}});
  return failures.empty();
}

// However tight the limits, an ordinary program gets loaded, so that its results have names.
checker::Allowance allowance_for_loading(checker::Allowance allowance) {
  constexpr double kLeastSeconds = 0.5;
  constexpr std::uint64_t kLeastBytes = 32'000'000;
  return {std::max(allowance.seconds, kLeastSeconds),
          std::max(allowance.memory_bytes, kLeastBytes)};
}

// Either the program, or the result of a check that was stopped before it had one.
std::variant<frontend::Loaded, checker::TestResult> load_within_limits(const CheckRequest& request,
                                                                       const Stopwatch& clock) {
  checker::Watchdog watchdog(allowance_for_loading(request.options.allowance));
  frontend::LoadOptions options = request.load;
  options.budget = &watchdog.budget();
  try {
    return frontend::load(request.paths, options);
  } catch (const engine::OutOfBudget&) {
    return checker::unstarted_result(watchdog.budget().reason(), clock.seconds());
  }
}

int report_unstarted(const CheckRequest& request, const checker::TestResult& result) {
  print_result(result, request, false);
  const bool written = write_result_files(request, {result});
  if (request.json) print_json({result});
  return exit_code(written ? result.verdict : checker::Verdict::Invalid);
}

int check_program(const CheckRequest& request, const frontend::Loaded& loaded,
                  const Stopwatch& clock) {
  if (!loaded.program) throw Refusal(loaded.errors);
  const auto [tests, error] = select_tests(*loaded.program, {request.testcase, request.main});
  if (error) throw Refusal(std::vector{*error});
  if (request.list_tests) {
    list_tests(loaded, tests, request.json);
    return 0;
  }

  checker::CheckOptions options = with_invariants(request, *loaded.program);
  options.allowance.seconds -= clock.seconds();
  const std::vector<checker::TestResult> results =
      check_and_print(*loaded.program, tests, options, request);
  int code = 0;
  for (const checker::TestResult& result : results) {
    code = checker::graver_exit_code(code, exit_code(result));
  }
  if (!write_result_files(request, results)) code = exit_code(checker::Verdict::Invalid);
  if (request.json) {
    print_json(results);
  } else if (results.size() > 1) {
    print(report::overview_text(results));
  }
  return code;
}

}  // namespace

int run_check(const CheckRequest& request) {
  note_ignored_flags(request.ignored_flags);
  require_output_files(request.files);
  const Stopwatch clock;
  catch_interrupts();
  const auto outcome = load_within_limits(request, clock);
  const auto* const loaded = std::get_if<frontend::Loaded>(&outcome);
  if (loaded == nullptr) return report_unstarted(request, std::get<checker::TestResult>(outcome));
  print_diagnostics(loaded->warnings);
  try {
    return check_program(request, *loaded, clock);
  } catch (Refusal& refusal) {
    refusal.warnings = loaded->warnings;
    // The reports of an earlier check must not outlive it.
    write_result_files(request, {checker::invalid_result("", refusal.errors, refusal.warnings)});
    throw;
  }
}

}  // namespace plateau::cli
