#include "cli/commands/arguments.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>

#include <CLI/CLI.hpp>
#include <cmath>
#include <limits>

#include "cli/embedded.h"
#include "cli/system/resources.h"
#include "frontend/source/wording.h"

namespace plateau::cli {
namespace {

constexpr std::uint64_t kMostThreads = 1024;
constexpr std::uint64_t kMostBound = 1'000'000'000;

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

// CLI11, with numbers read strictly: it would take 010 as eight and -1 as a huge number.
class CommandParser {
 public:
  CommandParser(const std::string& command, const std::string& description, const char* footer)
      : app_(description, "plateau " + command) {
    app_.footer(footer);
    app_.set_version_flag("--version", "plateau " + std::string(version()));
    app_.get_formatter()->column_width(34);
  }

  CLI::App& app() { return app_; }
  void group(const std::string& name) { app_.option_defaults()->group(name); }

  void paths(std::vector<std::string>& paths, const std::string& help) {
    app_.add_option("PATH", paths, help)->type_name("");
  }

  void text(const std::string& name, const std::string& value_name,
            const std::function<void(const std::string&)>& take, const std::string& help) {
    app_.add_option_function<std::string>(name, take, help)->type_name(value_name);
  }

  void text(const std::string& name, const std::string& value_name,
            std::optional<std::string>& target, const std::string& help) {
    text(name, value_name, [&target](const std::string& word) { target = word; }, help);
  }

  template <typename Number, typename Target>
  void whole(const std::string& name, const std::string& value_name, Target& target,
             std::uint64_t least, std::uint64_t most, const std::string& help) {
    const auto take = [name, least, most, &target](const std::string& word) {
      std::uint64_t number = 0;
      if (!absl::SimpleAtoi(word, &number) || number < least || number > most) {
        throw Refusal(absl::StrCat(name, " takes a whole number from ", least, " to ", most,
                                   ", not '", word, "'"));
      }
      target = static_cast<Number>(number);
    };
    text(name, value_name, take, help);
  }

  void positive(const std::string& name, const std::string& unit, double& target,
                const std::string& help) {
    const auto take = [name, unit, &target](const std::string& word) {
      if (!absl::SimpleAtod(word, &target) || !std::isfinite(target) || target <= 0) {
        throw Refusal(name + " takes " + unit + " as a number above 0, such as 20 or 0.5, not '" +
                      word + "'");
      }
    };
    text(name, unit, take, help);
  }

  // False if help or the version was asked for.
  bool parse(const std::vector<std::string>& arguments) {
    try {
      app_.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
      return true;
    } catch (const CLI::Success& request) {
      app_.exit(request);
      return false;
    } catch (const CLI::ExtrasError&) {
      throw Refusal(unknown_option(app_.remaining().front()));
    } catch (const CLI::ParseError& error) {
      throw Refusal(absl::StrCat(error.what(), "; see `", app_.get_name(), " --help`"));
    }
  }

 private:
  std::string unknown_option(const std::string& word) const {
    const std::string given = word.substr(0, word.find('='));
    std::vector<std::string> names;
    for (const CLI::Option* option : app_.get_options()) {
      if (option->nonpositional()) names.push_back(option->get_name());
    }
    const std::string advice = frontend::did_you_mean(given, {names.begin(), names.end()});
    return "unknown option '" + given + "'" +
           (advice.empty() ? "; see `" + app_.get_name() + " --help`" : advice);
  }

  CLI::App app_;
};

abstraction::Prover prover_named(const std::string& name) {
  if (name == "auto") return abstraction::Prover::Auto;
  if (name == "convergence") return abstraction::Prover::Convergence;
  if (name == "closure") return abstraction::Prover::Closure;
  throw Refusal("--prover takes auto, convergence or closure, not '" + name + "'");
}

void add_selection_options(CommandParser& parser, CheckRequest& request) {
  parser.group("Tests (by default, all)");
  parser.text("--testcase", "PREFIX", request.testcase, "The tests whose names start with PREFIX");
  parser.text("--main", "MACHINE", request.main, "Start MACHINE, with every spec attached");
  parser.app().add_flag("--list-tests", request.list_tests, "Print the tests' names and stop");
}

void add_limit_options(CommandParser& parser, CheckRequest& request, double& gigabytes) {
  parser.group("Limits (each, and Ctrl-C, ends with the verdict so far)");
  parser.whole<unsigned>("--threads", "N", request.options.threads, 1, kMostThreads,
                         "Default: the cores allowed");
  parser.positive("--timeout", "SECONDS", request.allowance.seconds,
                  "For all selected tests together");
  parser.positive("--memory", "GB", gigabytes, "Default: 80% of the memory allowed");
  parser.whole<std::uint32_t>("--max-bound", "K", request.options.search.max_bound, 0, kMostBound,
                              "Give up after queue bound K");
}

void add_method_options(CommandParser& parser, CheckRequest& request) {
  CLI::App& app = parser.app();
  CheckOptions& options = request.options;
  parser.group("Method");
  parser.whole<std::uint32_t>("--bound", "K", options.search.bound, 0, kMostBound,
                              "Only explore queues of up to K messages");
  parser.whole<std::uint32_t>("--prefix", "P", options.search.prefix, 0, kMostBound,
                              "Keep P messages of an abstract queue exact");
  parser.text(
      "--prover", "NAME",
      [&](const std::string& name) { options.search.prover = prover_named(name); },
      "auto (default), convergence or closure");
  app.add_option("--invariant", request.invariants, "A QuTL claim about a queue; repeatable")
      ->type_name("'Machine: FORMULA'")
      ->allow_extra_args(false);
  app.add_flag_callback(
      "--no-reduce", [&] { options.search.reduce = false; },
      "Keep every interleaving and variable");
  app.add_flag_callback("--no-infer", [&] { options.search.infer = false; }, "Infer no invariants");
  app.add_flag_callback(
      "--no-hunt", [&] { options.hunt = false; }, "Make no random runs beside the search");
  parser.whole<std::uint64_t>("--seed", "N", options.seed, 0,
                              std::numeric_limits<std::uint64_t>::max(),
                              "Of the random runs; default 0");
  app.add_flag("--fail-on-spin", options.fail_on_spin, "A loop that can go on forever is a bug");
}

void add_output_options(CommandParser& parser, bool& json, std::optional<std::string>& html_file) {
  parser.group("Output");
  parser.app().add_flag("--json", json, "Print one JSON document and nothing else");
  parser.text("--html", "FILE", html_file, "Write one self-contained page");
}

}  // namespace

std::optional<CheckRequest> parse_check_arguments(const std::vector<std::string>& arguments) {
  CheckRequest request;
  request.options.threads = 0;
  double gigabytes = 0;
  CommandParser parser("check", "Proves a P program safe for queues of any size, or finds its bug.",
                       kCheckFooter);
  parser.paths(request.paths, ".p files, folders or a .pproj; default: .");
  add_selection_options(parser, request);
  add_limit_options(parser, request, gigabytes);
  add_method_options(parser, request);
  add_output_options(parser, request.json, request.html_file);
  parser.text("--trace", "FILE", request.trace_file, "Save failing runs for `plateau replay`");
  if (!parser.parse(arguments)) return std::nullopt;

  if (request.main && request.testcase) throw Refusal("--main excludes --testcase");
  request.options.is_main = request.main.has_value();
  if (request.options.threads == 0) request.options.threads = available_cores();
  request.allowance.memory_bytes =
      gigabytes > 0 ? static_cast<std::uint64_t>(std::min(gigabytes, 1e9) * kBytesPerGigabyte)
                    : default_memory_bytes();
  return request;
}

std::optional<ReplayRequest> parse_replay_arguments(const std::vector<std::string>& arguments) {
  ReplayRequest request;
  CommandParser parser("replay", "Runs a saved trace again, on the program as it is now.",
                       kReplayFooter);
  parser.app()
      .add_option("TRACE", request.trace_file, "A file written by `plateau check --trace`")
      ->type_name("")
      ->required();
  parser.paths(request.paths, "The program; default: where it was when checked, else .");
  parser.text("--testcase", "PREFIX", request.testcase, "Only the traces of these tests");
  add_output_options(parser, request.json, request.html_file);
  if (!parser.parse(arguments)) return std::nullopt;
  return request;
}

}  // namespace plateau::cli
