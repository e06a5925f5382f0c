#include "cli/commands/dispatch.h"

#include <algorithm>
#include <cstdio>

#include "cli/commands/arguments.h"
#include "cli/commands/check.h"
#include "cli/commands/output.h"
#include "cli/commands/replay.h"
#include "cli/commands/sweep.h"
#include "cli/options/option_parser.h"
#include "report/json/json_report.h"
#include "support/system/files.h"
#include "support/system/streams.h"
#include "support/text/phrases.h"
#include "support/version.h"

namespace plateau::cli {
namespace {

constexpr const char* kUsage =
    R"(Plateau proves P programs safe for queues of any size, or finds their bugs.

Usage:
  plateau check [PATH...]          check .p files, folders or a .pproj
  plateau replay TRACE [PATH...]   run a saved trace again
  plateau sweep CONFIG --out DIR   run a batch of checks
  plateau COMMAND --help           list a command's options
  plateau --version
)";

// In the form of OptionParser's.
constexpr const char* kCommandsForCompletion = R"(check|||Prove a P program safe, or find its bug
replay|||Run a saved trace again
sweep|||Run a batch of checks
--help|||List the commands
--version|||Print the version
)";

int run_command(const std::string& command, const std::vector<std::string>& arguments) {
  if (command == "check") {
    const auto request = parse_check_arguments(arguments);
    return request ? run_check(*request) : 0;
  }
  if (command == "replay") {
    const auto request = parse_replay_arguments(arguments);
    return request ? run_replay(*request) : 0;
  }
  if (command == "sweep") return run_sweep(arguments);
  if (command == "help" && !arguments.empty()) return run_command(arguments[0], {"--help"});
  if (command == "help" || command == "--help" || command == "-h") {
    print(kUsage);
    return 0;
  }
  if (command == "--options-for-completion") {
    print(kCommandsForCompletion);
    return 0;
  }
  if (command == "--version") {
    print("plateau " + std::string(version()) + "\n");
    return 0;
  }
  const std::string advice =
      did_you_mean(command, {"check", "replay", "sweep", "--help", "--version"});
  throw Refusal("unknown command '" + command + "'" +
                (advice.empty() ? "; the commands are check, replay and sweep" : advice));
}

int report_refusal(const Refusal& refusal, const std::vector<std::string>& arguments) {
  print_diagnostics(refusal.errors);
  // Looked for here, because the arguments may be what is wrong.
  const auto options_end = std::find(arguments.begin(), arguments.end(), "--");
  if (std::find(arguments.begin(), options_end, "--json") != options_end) {
    print([&](const TextSink& out) {
      report::write_results_json(out,
                                 {checker::invalid_result("", refusal.errors, refusal.warnings)});
    });
  }
  return exit_code(checker::Verdict::Invalid);
}

}  // namespace

int dispatch(const std::vector<std::string>& arguments) {
  let_bad_writes_fail();
  if (arguments.empty()) {
    std::fputs(kUsage, stderr);
    return exit_code(checker::Verdict::Invalid);
  }
  try {
    const int code = run_command(arguments[0], {arguments.begin() + 1, arguments.end()});
    if (output_was_lost()) throw Refusal("cannot write to standard output");
    return code;
  } catch (const Refusal& refusal) {
    return report_refusal(refusal, arguments);
  } catch (const UsageError& error) {
    return report_refusal(Refusal(error.what()), arguments);
  } catch (const FileError& error) {
    return report_refusal(Refusal(error.what()), arguments);
  } catch (const std::exception& error) {
    return report_refusal(Refusal(std::string("internal error: ") + error.what()), arguments);
  }
}

}  // namespace plateau::cli
