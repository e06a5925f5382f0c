#include "cli/commands/sweep.h"

#include <algorithm>
#include <filesystem>

#include "checker/terms/result.h"
#include "cli/commands/output.h"
#include "cli/options/option_parser.h"
#include "support/system/files.h"
#include "sweep/messages/say.h"
#include "sweep/results/writer.h"
#include "sweep/sweep.h"

namespace plateau::cli {
namespace {

constexpr unsigned kMostCores = 4096;

constexpr const char* kSweepFooter = R"(Exit codes:
  0  every result is as expected
  1  some result is not
  2  the configuration or the usage is bad, or the sweep cannot go on
  3  jobs are unfinished; the same command resumes)";

void declare_sweep_options(OptionParser& parser, sweep::Request& arguments,
                           std::vector<std::string>& assignments) {
  parser.operand("CONFIG", arguments.config, OptionParser::Presence::Optional,
                 "The sweep, as JSON");
  parser.text({"--out", "DIR", "Where results go; the same folder resumes"}, arguments.out);
  parser.text({"--junit", "FILE", "Write the results as JUnit XML too"}, arguments.junit);
  parser.flag("--dry-run", arguments.dry_run, "Check the configuration and list its jobs");
  parser.repeated({"--set", "NAME=FOLDER", "The folder for paths that start with ${NAME}"},
                  assignments);
  parser.whole({"--cores", "N", "Cores to share; by default all"}, arguments.cores, 1U, kMostCores);
  parser.flag("--retry-failed", arguments.retry_failed, "Repeat jobs that crashed or were killed");
  parser.flag("--slurm", arguments.slurm, "Submit job arrays; words after -- go to sbatch");
  parser.flag("--schema", arguments.schema, "Print the JSON Schema of CONFIG");
  parser.group("");
  parser.whole<std::size_t>({"--slurm-task", "N", ""}, arguments.slurm_task, 0, SIZE_MAX);
}

void check_junit_file(const sweep::Request& arguments) {
  const std::string& path = *arguments.junit;
  if (arguments.dry_run) throw UsageError("--dry-run excludes --junit");
  require_output_name("--junit", path);
  if (is_standard_output(path)) throw UsageError("--junit needs a file of its own");
  if (is_same_file(path, arguments.config)) throw UsageError("--junit would overwrite CONFIG");
  for (const char* name : sweep::kResultFiles) {
    if (is_same_file(path, std::filesystem::path(arguments.out) / name)) {
      throw UsageError(std::string("--junit would overwrite ") + name);
    }
  }
}

std::optional<sweep::Request> parse_sweep_arguments(const std::vector<std::string>& words) {
  sweep::Request arguments;
  std::vector<std::string> assignments;
  OptionParser parser("sweep", "Runs a batch of checks, and resumes it after any interruption.",
                      kSweepFooter);
  declare_sweep_options(parser, arguments, assignments);

  const auto dashes = std::find(words.begin(), words.end(), "--");
  if (dashes != words.end()) arguments.sbatch.assign(dashes + 1, words.end());
  if (!parser.parse({words.begin(), dashes})) return std::nullopt;

  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) throw UsageError("--set takes NAME=FOLDER, not " + assignment);
    arguments.variables[assignment.substr(0, equals)] = assignment.substr(equals + 1);
  }
  if (arguments.schema) return arguments;
  if (arguments.config.empty() || (arguments.out.empty() && !arguments.dry_run)) {
    throw UsageError("usage: plateau sweep CONFIG --out DIR; see `plateau sweep --help`");
  }
  if (arguments.junit) check_junit_file(arguments);
  if (arguments.slurm && arguments.cores) throw UsageError("--slurm excludes --cores");
  if (!arguments.sbatch.empty() && !arguments.slurm) {
    throw UsageError("the words after -- are for sbatch, so they need --slurm");
  }
  return arguments;
}

}  // namespace

int run_sweep(const std::vector<std::string>& words) {
  try {
    const std::optional<sweep::Request> request = parse_sweep_arguments(words);
    return request ? sweep::run(*request) : 0;
  } catch (const UsageError& error) {
    sweep::say(std::string("error: ") + error.what());
    return exit_code(checker::Verdict::Invalid);
  }
}

}  // namespace plateau::cli
