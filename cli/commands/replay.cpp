#include "cli/commands/replay.h"

#include <absl/strings/str_cat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>

#include "checker/invariants.h"
#include "checker/liveness/trap_check.h"
#include "cli/commands/output.h"
#include "frontend/compile.h"
#include "frontend/link/select.h"
#include "frontend/load.h"
#include "report/html/html_report.h"
#include "report/json/json_report.h"
#include "report/text/text_report.h"
#include "report/trace/trace_file.h"
#include "report/trace/trace_text.h"
#include "support/system/files.h"
#include "support/text/escape.h"

namespace plateau::cli {
namespace {

std::optional<frontend::Test> find_saved_test(const frontend::Program& program,
                                              const checker::Setup& setup) {
  frontend::TestChoice choice;
  if (setup.is_main) choice.main = setup.test;
  for (const frontend::Test& test : select_tests(program, choice).tests) {
    if (test.name == setup.test) return test;
  }
  return std::nullopt;
}

bool is_at_hand(const std::string& path) {
  return access(path.c_str(), F_OK) == 0;
}

// The stubs as they are now, like the program. The trace's copy stands in for a file that is gone.
frontend::LoadOptions options_for_replay(const ReplayRequest& request,
                                         const report::TraceFile& file) {
  frontend::LoadOptions options = request.load;
  if (!options.dialect) options.dialect = file.dialect;
  if (!options.stubs.empty()) return options;
  for (const frontend::SourceFile& stub : file.stubs) {
    if (is_at_hand(stub.path)) {
      options.stubs.push_back(stub.path);
    } else {
      options.saved_stubs.push_back(stub);
    }
  }
  return options;
}

// With no PATH, what was checked if it can be found from here, and else the current folder.
frontend::Loaded load_for_replay(const ReplayRequest& request, const report::TraceFile& file) {
  const frontend::LoadOptions options = options_for_replay(request, file);
  if (!request.paths.empty()) return frontend::load(request.paths, options);
  const auto missing = std::find_if_not(file.paths.begin(), file.paths.end(), is_at_hand);
  if (missing == file.paths.end()) return frontend::load(file.paths, options);
  frontend::Loaded here = frontend::load({}, options);
  if (!here.program) {
    here.errors.push_back(
        {.message = "the trace is of '" + *missing +
                    "', which cannot be found from here; name the program after the trace"});
  }
  return here;
}

report::Rerun run_again(const frontend::Program& program, const report::SavedTrace& saved) {
  const std::optional<frontend::Test> test = find_saved_test(program, saved.setup);
  if (!test) {
    throw Refusal(absl::StrCat("the trace does not fit the program from step 1 on: it is of ",
                               saved.setup.is_main ? "the machine '" : "the test '",
                               saved.setup.test, "', which the program does not have"));
  }
  if (test->cannot_run) throw Refusal(std::vector{*test->cannot_run});
  checker::ParsedInvariants parsed = checker::parse_invariants(saved.setup.invariants, program);
  if (!parsed.errors.empty()) throw Refusal(parsed.errors);
  const checker::Subject subject{saved.setup, frontend::compile(program, *test),
                                 std::move(parsed.invariants)};
  engine::Budget unlimited;
  report::Rerun rerun{replay_and_check(subject, saved.script, checker::InDoubt::Misfit, unlimited),
                      saved.failure, checker::loading_of(program, *test)};
  for (const frontend::Diagnostic& warning : program.warnings)
    rerun.warnings.push_back(one_line(warning));
  if (const auto& limit = rerun.replay.limit; limit && !rerun.replay.misfit) {
    rerun.warnings.push_back(checker::warning_of_reduced_trace(*limit));
  }
  return rerun;
}

void print_rerun(const report::Rerun& rerun, bool json) {
  if (rerun.replay.misfit) print_diagnostics({{.message = summary(rerun)}});
  if (json) return;
  const checker::Trace& trace = rerun.replay.trace;
  print([&](const TextSink& out) {
    out("test " + terminal_safe(trace.setup.test) + "\n");
    report::write_trace_text(out, trace, SIZE_MAX);
    out(std::string(verdict_of(rerun)) + ": " + terminal_safe(summary(rerun)) + "\n");
    out(report::remarks_text(report::explanation(rerun.loading), rerun.warnings));
  });
}

}  // namespace

int run_replay(const ReplayRequest& request) {
  require_output_file("--html", request.html_file);
  if (request.html_file && is_same_file(*request.html_file, request.trace_file)) {
    throw Refusal("--html would overwrite the trace");
  }
  const report::TraceFile file = report::read_trace_file(request.trace_file);
  const frontend::Loaded loaded = load_for_replay(request, file);
  print_diagnostics(loaded.warnings);
  if (!loaded.program) throw Refusal(loaded.errors, loaded.warnings);

  std::vector<report::Rerun> reruns;
  for (const report::SavedTrace& saved : file.traces) {
    if (saved.setup.test.starts_with(request.testcase.value_or(""))) {
      reruns.push_back(run_again(*loaded.program, saved));
    }
  }
  if (reruns.empty()) {
    throw Refusal("no trace in the file is of a test that starts with '" + *request.testcase + "'");
  }

  int code = 0;
  const auto write_page = [&] {
    write_file_atomically(*request.html_file,
                          [&](const TextSink& out) { report::write_reruns_page(out, reruns); });
  };
  if (request.html_file && !try_to_write(write_page)) code = exit_code(checker::Verdict::Invalid);
  for (const report::Rerun& rerun : reruns) {
    print_rerun(rerun, request.json);
    code = checker::graver_exit_code(code, exit_code(rerun));
  }
  if (request.json) print([&](const TextSink& out) { report::write_reruns_json(out, reruns); });
  return code;
}

}  // namespace plateau::cli
