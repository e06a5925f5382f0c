#include "cli/commands/check.h"

#include <absl/strings/str_join.h>

#include <cstdio>
#include <map>

#include "checker/checker.h"
#include "checker/invariants.h"
#include "cli/commands/output.h"
#include "cli/commands/progress_line.h"
#include "frontend/link/select.h"
#include "frontend/load.h"
#include "report/json/json_report.h"
#include "report/text/text_report.h"
#include "support/system/files.h"
#include "support/system/resources.h"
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
                                        const frontend::Test& test, checker::CheckOptions options,
                                        bool verbose) {
  ProgressLine line(verbose);
  options.listener = [&](const checker::Progress& progress, const checker::TestResult& so_far) {
    line.update(test.name, progress, so_far.hunt.value_or(checker::HuntCoverage{}));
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

void print_result(const checker::TestResult& result, const CheckRequest& request,
                  bool one_of_many) {
  print_diagnostics(result.errors);
  for (const std::string& warning : result.warnings) {
    print_diagnostics({{.severity = frontend::Severity::Warning, .message = warning}});
  }
  if (!request.json)
    print(report::result_text(result, request.verbose) + (one_of_many ? "\n" : ""));
}

bool write_result_files(const CheckRequest& request,
                        const std::vector<checker::TestResult>& results) {
  const std::vector<std::string> failures =
      report::write_result_files(request.files, request.paths, results);
  for (const std::string& failure : failures) print_diagnostics({{.message = failure}});
  return failures.empty();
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
    results.push_back(check_with_progress(*loaded.program, test, options, request.verbose));
    replace_tables(std::move(results.back().tables));
    print_result(results.back(), request, tests.size() > 1);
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
  note_ignored_flags(request.ignored_flags);
  require_output_files(request.files);
  try {
    return check_program(request);
  } catch (const Refusal& refusal) {
    // The reports of an earlier check must not outlive it.
    write_result_files(request, {checker::invalid_result("", refusal.errors)});
    throw;
  }
}

}  // namespace plateau::cli
