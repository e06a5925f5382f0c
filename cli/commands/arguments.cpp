#include "cli/commands/arguments.h"

#include <algorithm>

#include <absl/strings/str_join.h>

#include "checker/terms/techniques.h"
#include "cli/options/option_parser.h"
#include "support/system/resources.h"

namespace plateau::cli {
namespace {

constexpr unsigned kMostThreads = 1024;
constexpr std::uint32_t kMostBound = 1'000'000'000;

constexpr const char* kCheckFooter = R"(Verdicts and exit codes:
  safe         0  proved for every queue bound, with nothing assumed
  unsafe       1  a concrete run fails; its trace is given
  invalid      2  bad program, formula or usage
  bounded      3  no bug up to some queue bound; no proof
  conditional  3  safe if a listed invariant holds, which could not be proved
  unknown      3  a limit was reached before queue bound 1 was finished
Of several tests' codes, the first of 2, 1, 3, 0 is returned.)";

constexpr const char* kReplayFooter = R"(Exit codes:
  0  the run passes
  1  the bug recurs
  2  a step no longer fits the program, or the input is bad)";

abstraction::Prover prover_named(const std::string& name) {
  if (name == "auto") return abstraction::Prover::Auto;
  if (name == "convergence") return abstraction::Prover::Convergence;
  if (name == "closure") return abstraction::Prover::Closure;
  throw UsageError("--prover takes auto, convergence or closure, not '" + name + "'");
}

void require_technique(const std::string& name) {
  const std::vector<std::string_view> known(checker::kTechniques.begin(),
                                            checker::kTechniques.end());
  if (std::find(known.begin(), known.end(), name) != known.end()) return;
  throw UsageError(
      "--without takes one of " +
      absl::StrJoin(known, ", ", [](std::string* out, std::string_view one) { out->append(one); }) +
      ", not '" + name + "'");
}

void add_selection_options(OptionParser& parser, CheckRequest& request) {
  parser.group("Tests (by default, all)");
  parser.text({"--testcase", "PREFIX", "The tests whose names start with PREFIX"},
              request.testcase);
  parser.text({"--main", "MACHINE", "Start MACHINE, with every spec attached"}, request.main);
  parser.flag("--list-tests", request.list_tests, "Print the tests' names and stop");
}

void add_limit_options(OptionParser& parser, CheckRequest& request, double& gigabytes) {
  parser.group("Limits (each, and Ctrl-C, ends with the verdict so far)");
  parser.whole({"--threads", "N", "Default: the cores allowed"}, request.options.threads, 1U,
               kMostThreads);
  parser.positive({"--timeout", "SECONDS", "For all selected tests together"},
                  request.options.allowance.seconds);
  parser.positive({"--memory", "GB", "Default: 80% of the memory allowed"}, gigabytes);
  parser.whole({"--max-bound", "K", "Give up after queue bound K"},
               request.options.search.max_bound, 0U, kMostBound);
}

void add_method_options(OptionParser& parser, CheckRequest& request) {
  checker::CheckOptions& options = request.options;
  abstraction::Options& search = options.search;
  parser.group("Method");
  parser.whole({"--bound", "K", "Only explore queues of up to K messages"}, search.bound, 0U,
               kMostBound);
  parser.whole({"--prefix", "P", "Keep P messages of an abstract queue exact"}, search.prefix, 0U,
               kMostBound);
  parser.word({"--prover", "NAME", "auto (default), convergence or closure"},
              [&search](const std::string& name) { search.prover = prover_named(name); });
  parser.repeated({"--invariant", "'Machine: FORMULA'", "A QuTL claim about a queue; repeatable"},
                  request.invariants);
  parser.flag_off("--no-reduce", search.reduce, "Keep every interleaving and variable");
  parser.repeated({"--without", "NAME", "Turn one reduction or abstraction off; repeatable"},
                  search.without);
  parser.flag_off("--no-infer", search.infer, "Infer no invariants");
  parser.flag_off("--no-hunt", options.hunt, "Make no random runs beside the search");
  parser.whole<std::uint64_t>({"--seed", "N", "Of the random runs; default 0"}, options.seed, 0,
                              UINT64_MAX);
  parser.flag("--fail-on-spin", options.fail_on_spin, "A loop that can go on forever is a bug");
}

void add_output_options(OptionParser& parser, bool& json, std::optional<std::string>& html_file) {
  parser.group("Output");
  parser.flag("--json", json, "Print one JSON document and nothing else");
  parser.text({"--html", "FILE", "Write one self-contained page"}, html_file);
}

}  // namespace

std::optional<CheckRequest> parse_check_arguments(const std::vector<std::string>& arguments) {
  CheckRequest request;

  double gigabytes = 0;
  OptionParser parser("check", "Proves a P program safe for queues of any size, or finds its bug.",
                      kCheckFooter);
  parser.paths(request.paths, ".p files, folders or a .pproj; default: .");
  add_selection_options(parser, request);
  add_limit_options(parser, request, gigabytes);
  add_method_options(parser, request);
  add_output_options(parser, request.json, request.html_file);
  parser.text({"--trace", "FILE", "Save failing runs for `plateau replay`"}, request.trace_file);
  if (!parser.parse(arguments)) return std::nullopt;

  if (request.main && request.testcase) throw UsageError("--main excludes --testcase");
  for (const std::string& name : request.options.search.without) require_technique(name);
  request.options.is_main = request.main.has_value();
  if (request.options.threads == 0) request.options.threads = available_cores();
  request.options.allowance.memory_bytes =
      gigabytes > 0 ? static_cast<std::uint64_t>(std::min(gigabytes, 1e9) * kBytesPerGigabyte)
                    : checker::default_memory_bytes();
  return request;
}

std::optional<ReplayRequest> parse_replay_arguments(const std::vector<std::string>& arguments) {
  ReplayRequest request;
  OptionParser parser("replay", "Runs a saved trace again, on the program as it is now.",
                      kReplayFooter);
  parser.operand("TRACE", request.trace_file, OptionParser::Presence::Required,
                 "A file written by `plateau check --trace`");
  parser.paths(request.paths, "The program; default: where it was when checked, else .");
  parser.text({"--testcase", "PREFIX", "Only the traces of these tests"}, request.testcase);
  add_output_options(parser, request.json, request.html_file);
  if (!parser.parse(arguments)) return std::nullopt;
  return request;
}

}  // namespace plateau::cli
