#include "cli/commands/arguments.h"

#include <unistd.h>

#include <algorithm>

#include "checker/terms/techniques.h"
#include "cli/options/option_parser.h"
#include "cli/options/p_check_flags.h"
#include "support/system/resources.h"

namespace plateau::cli {
namespace {

constexpr unsigned kMostThreads = 1024;
constexpr std::uint32_t kMostBound = 1'000'000'000;

constexpr const char* kCheckFooter =
    R"(As in `p check`: -tc is --testcase, -t --timeout, -m --memory, -s --schedules,
-ms --max-steps, -o --outdir and -v --verbose; --sch-* and --mode are ignored.

Verdicts and exit codes:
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

void add_load_options(OptionParser& parser, frontend::LoadOptions& load) {
  parser.group("Program");
  parser.repeated({"--stubs", "FILE.p", "Bodies in P for foreign functions; repeatable"},
                  load.stubs);
  parser.word({"--dialect", "NAME", "current or p1; by default the syntax decides"},
              [&load](const std::string& name) { load.dialect = frontend::dialect_named(name); });
  parser.allow_only("--dialect", {"auto", "current", "p1"});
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
  checker::HuntLimits& hunt = request.options.hunt_limits;
  parser.whole({"--schedules", "N", "Give up after N random runs"}, hunt.runs, 1U, UINT32_MAX);
  parser.whole({"--max-steps", "N", "End each random run after N steps"}, hunt.steps, 1U,
               UINT32_MAX);
}

void add_method_options(OptionParser& parser, CheckRequest& request) {
  checker::CheckOptions& options = request.options;
  abstraction::Options& search = options.search;
  parser.group("Method");
  parser.whole({"--bound", "K", "Only explore queues of up to K messages"}, search.bound, 0U,
               kMostBound);
  parser.whole({"--prefix", "P", "Keep P messages of an abstract queue exact"}, search.prefix, 0U,
               kMostBound);
  parser.choice({"--prover", "NAME", "auto (default), convergence, closure or saturation"},
                {"auto", "convergence", "closure", "saturation"}, [&search](std::size_t index) {
                  search.prover = static_cast<abstraction::Prover>(index);
                });
  parser.repeated({"--invariant", "'Machine: FORMULA'", "A QuTL claim about a queue; repeatable"},
                  request.invariants);
  parser.flag_off("--no-reduce", search.reduce, "Keep every interleaving and variable");
  parser.repeated({"--without", "NAME", "Turn one reduction or abstraction off; repeatable"},
                  search.without);
  parser.allow_only("--without", {checker::kTechniques.begin(), checker::kTechniques.end()});
  parser.flag_off("--no-liveness", search.liveness,
                  "Do not look for specs that can stay hot for ever");
  parser.flag("--require-liveness", search.require_liveness,
              "Go on until liveness is decided; else exit 3");
  parser.flag_off("--no-infer", search.infer, "Infer no invariants");
  parser.flag_off("--no-hunt", options.hunt, "Make no random runs beside the search");
  parser.flag("--only-random", options.hunt_limits.only_uniform,
              "No search; only uniform runs, as in P's checker");
  parser.whole<std::uint64_t>({"--seed", "N", "Of the random runs; default 0"}, options.seed, 0,
                              UINT64_MAX);
  parser.flag("--fail-on-spin", options.fail_on_spin, "A loop that can go on forever is a bug");
}

void add_output_options(OptionParser& parser, bool& json, std::optional<std::string>& html_file) {
  parser.group("Output");
  parser.flag("--json", json, "Print one JSON document and nothing else");
  parser.text({"--html", "FILE", "Write one self-contained page"}, html_file);
}

void add_check_output_options(OptionParser& parser, CheckRequest& request) {
  report::ResultFiles& files = request.files;
  add_output_options(parser, request.json, files.html);
  parser.text({"--trace", "FILE", "Save failing runs for `plateau replay`"}, files.trace);
  parser.text({"--junit", "FILE", "Write the results as JUnit XML"}, files.junit);
  parser.text({"--sarif", "FILE", "Write the bugs as SARIF 2.1.0"}, files.sarif);
  parser.text({"--outdir", "DIR", "For the page, the JSON and traces, also Peasy's"}, files.folder);
  parser.flag("--verbose", request.verbose, "Log the progress, and print whole traces");
}

void check_hunt_limits(const CheckRequest& request) {
  const checker::CheckOptions& options = request.options;
  if (options.hunt_limits.runs && (!options.hunt || options.search.bound)) {
    throw UsageError("--schedules counts random runs, which --no-hunt and --bound turn off");
  }
  if (options.hunt_limits.only_uniform && (!options.hunt || options.search.bound)) {
    throw UsageError("--only-random makes random runs, which --no-hunt and --bound turn off");
  }
  for (const std::string& path : request.paths) {
    const bool is_number = path.find_first_not_of("0123456789") == std::string::npos;
    if (options.hunt_limits.steps && is_number && access(path.c_str(), F_OK) != 0) {
      throw UsageError("--max-steps takes one number, which bounds fair and unfair runs alike");
    }
  }
}

}  // namespace

std::optional<CheckRequest> parse_check_arguments(const std::vector<std::string>& arguments) {
  CheckRequest request;

  double gigabytes = 0;
  OptionParser parser("check", "Proves a P program safe for queues of any size, or finds its bug.",
                      kCheckFooter);
  parser.paths(request.paths, ".p files, folders or a .pproj; default: .");
  add_load_options(parser, request.load);
  add_selection_options(parser, request);
  add_limit_options(parser, request, gigabytes);
  add_method_options(parser, request);
  add_check_output_options(parser, request);
  add_p_check_flags(parser, request.ignored_flags);
  if (!parser.parse(arguments)) return std::nullopt;

  if (request.main && request.testcase) throw UsageError("--main excludes --testcase");
  check_hunt_limits(request);
  if (request.options.search.require_liveness && !request.options.search.liveness)
    throw UsageError("--no-liveness excludes --require-liveness");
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
  add_load_options(parser, request.load);
  add_output_options(parser, request.json, request.html_file);
  if (!parser.parse(arguments)) return std::nullopt;
  return request;
}

}  // namespace plateau::cli
