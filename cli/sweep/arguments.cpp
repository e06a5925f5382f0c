#include "cli/sweep/arguments.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>

#include "cli/sweep/error.h"

namespace plateau::cli::sweep {
namespace {

void declare_sweep_options(CLI::App& app, SweepArguments& arguments,
                           std::vector<std::string>& assignments) {
  app.add_option("CONFIG", arguments.config, "The sweep, as JSON")->type_name("");
  app.add_option("--out", arguments.out, "Where results go; the same folder resumes")
      ->type_name("DIR");
  app.add_flag("--dry-run", arguments.dry_run, "Check the configuration and list its jobs");
  app.add_option("--set", assignments, "The folder for paths that start with ${NAME}")
      ->type_name("NAME=FOLDER")
      ->allow_extra_args(false);
  CLI::Option* cores = app.add_option("--cores", arguments.cores, "Cores to share; by default all")
                           ->type_name("N")
                           ->check(CLI::Range(1, 4096).description(""));
  app.add_flag("--retry-failed", arguments.retry_failed, "Repeat jobs that crashed or were killed");
  app.add_flag("--slurm", arguments.slurm, "Submit job arrays; words after -- go to sbatch")
      ->excludes(cores);
  app.add_flag("--schema", arguments.schema, "Print the JSON Schema of CONFIG");
  app.add_option("--slurm-task", arguments.slurm_task)->group("");
}

}  // namespace

std::optional<SweepArguments> parse_sweep_arguments(const std::vector<std::string>& words) {
  SweepArguments arguments;
  std::vector<std::string> assignments;
  CLI::App app("Run a batch of checks, and resume it after any interruption.", "plateau sweep");
  declare_sweep_options(app, arguments, assignments);

  const auto dashes = std::find(words.begin(), words.end(), "--");
  if (dashes != words.end()) arguments.sbatch.assign(dashes + 1, words.end());
  try {
    app.parse(std::vector<std::string>(std::make_reverse_iterator(dashes), words.rend()));
  } catch (const CLI::CallForHelp&) {
    std::cout << app.help();
    return std::nullopt;
  }

  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) throw SweepError("--set takes NAME=FOLDER, not " + assignment);
    arguments.variables[assignment.substr(0, equals)] = assignment.substr(equals + 1);
  }
  if (arguments.schema) return arguments;
  if (arguments.config.empty() || (arguments.out.empty() && !arguments.dry_run)) {
    throw SweepError("usage: plateau sweep CONFIG --out DIR; see plateau sweep --help");
  }
  if (!arguments.sbatch.empty() && !arguments.slurm) {
    throw SweepError("the words after -- are for sbatch, so they need --slurm");
  }
  return arguments;
}

}  // namespace plateau::cli::sweep
