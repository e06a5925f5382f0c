#include "sweep/slurm/commands.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <set>

#include "support/system/resources.h"
#include "support/system/signals.h"
#include "sweep/run/child.h"
#include "sweep/slurm/refusal.h"

namespace plateau::sweep {
namespace {

std::string output_of(const std::vector<std::string>& command) {
  Child child(command);
  while (!child.ended()) {
    if (interrupted()) throw SlurmError(command[0] + " was interrupted");
    Child::read_output({&child});
  }
  const ChildExit exit = child.collect();
  if (exit.code == 0 && exit.signal == 0) return exit.out;
  const std::string complaint =
      absl::StrReplaceAll(absl::StripAsciiWhitespace(exit.err), {{"\n", "; "}});
  if (exit.code == Child::kCannotRun)
    throw SweepError("--slurm needs Slurm's commands: " + complaint);
  throw SlurmError("Slurm refused: " + complaint);
}

// Separated by commas, or "all". Empty for the local one.
std::string chosen_clusters() {
  for (const char* name : {"SBATCH_CLUSTERS", "SLURM_CLUSTERS"}) {
    if (const char* value = std::getenv(name); value != nullptr && *value != '\0') return value;
  }
  return "";
}

// In the output of `scontrol show config`, as "name = 5" or "name=5".
std::size_t configured_limit(const std::string& configuration, const std::string& name) {
  const std::vector<std::string> words =
      absl::StrSplit(configuration, absl::ByAnyChar(" =,\n"), absl::SkipEmpty());
  std::size_t limit = 0;
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (words[i - 1] == name && absl::SimpleAtoi(words[i], &limit)) return limit;
  }
  return std::numeric_limits<std::size_t>::max();
}

// sbatch expands % in the name of a log, and has no way to spell a backslash there.
std::string log_pattern(const std::string& prefix) {
  if (prefix.find('\\') != std::string::npos) return "/dev/null";
  return absl::StrReplaceAll(prefix, {{"%", "%%"}}) + "-%a.log";
}

}  // namespace

void prepare_slurm_environment() {
  // Only sbatch reads the first; squeue would look elsewhere, and miss the tasks.
  const std::string clusters = chosen_clusters();
  for (const char* name : {"SBATCH_CLUSTERS", "SLURM_CLUSTERS"}) {
    if (!clusters.empty()) setenv(name, clusters.c_str(), 1);
  }
  // Filters would hide tasks, which would then be submitted twice, or never cancelled.
  // SQUEUE_PRIORITY lists a task once for each of its partitions, and SBATCH_ERROR takes its last
  // words out of its log. And if the sweep is itself a job, its tasks would inherit the figures of
  // its allocation.
  for (const char* name :
       {"SQUEUE_ACCOUNT", "SQUEUE_LICENSES", "SQUEUE_LOCAL", "SQUEUE_NAMES", "SQUEUE_PARTITION",
        "SQUEUE_QOS", "SQUEUE_FORMAT2", "SQUEUE_PRIORITY", "SQUEUE_SIBLING", "SCANCEL_ACCOUNT",
        "SCANCEL_INTERACTIVE", "SCANCEL_PARTITION", "SCANCEL_QOS", "SCANCEL_STATE", "SCANCEL_WCKEY",
        "SBATCH_ERROR", "SBATCH_WAIT", "SLURM_MEM_PER_CPU", "SLURM_MEM_PER_NODE"}) {
    unsetenv(name);
  }
}

std::size_t slurm_array_limit() {
  std::size_t limit = std::numeric_limits<std::size_t>::max();
  const std::vector<std::string> clusters = absl::StrSplit(chosen_clusters(), ',');
  for (const std::string& cluster : clusters) {
    // scontrol takes one cluster at a time. The local one stands in for "all".
    std::vector<std::string> command = {"env", "-u", "SLURM_CLUSTERS", "scontrol"};
    if (!cluster.empty() && cluster != "all") command.push_back("--clusters=" + cluster);
    command.insert(command.end(), {"show", "config"});
    const std::string configuration = output_of(command);
    limit = std::min({limit, configured_limit(configuration, "MaxArraySize"),
                      configured_limit(configuration, "max_array_tasks")});
  }
  if (limit == 0) throw SweepError("this cluster allows no job arrays: its MaxArraySize is 0");
  return limit;
}

std::map<std::string, QueuedTasks> slurm_queue() {
  const std::set<std::string> ended = {"BOOT_FAIL", "CANCELLED",     "COMPLETED",
                                       "DEADLINE",  "FAILED",        "NODE_FAIL",
                                       "PREEMPTED", "OUT_OF_MEMORY", "TIMEOUT"};
  const std::string listing =
      output_of({"squeue", "--noheader", "--all", "--array", "--states=all",
                 absl::StrCat("--user=", getuid()), "--format=%T %j %P %r"});
  std::map<std::string, QueuedTasks> queue;
  for (const auto line : absl::StrSplit(listing, '\n', absl::SkipEmpty())) {
    std::vector<std::string> fields = absl::StrSplit(line, absl::MaxSplits(' ', 3));
    fields.resize(4);
    const std::string& state = fields[0];
    const std::string& partitions = fields[2];
    const std::string& reason = fields[3];
    if (ended.contains(state)) continue;
    QueuedTasks& tasks = queue[fields[1]];
    ++tasks.count;
    if (is_held(state, reason)) tasks.why_held = state == "PENDING" ? reason : state;
    // With several partitions, the reason is that of one of them only.
    if (state == "PENDING" && partitions.find(',') == std::string::npos && never_starts(reason)) {
      ++tasks.stuck;
      tasks.why_stuck = reason;
    }
  }
  return queue;
}

std::vector<std::string> slurm_cancel_command() {
  std::vector<std::string> command = {"scancel", absl::StrCat("--user=", getuid())};
  if (!chosen_clusters().empty()) command.push_back("--clusters=" + chosen_clusters());
  command.emplace_back("--name");
  return command;
}

void slurm_cancel(const std::string& name) {
  std::vector<std::string> command = slurm_cancel_command();
  command.push_back(name);
  output_of(command);
}

std::vector<std::string> slurm_resources(const Job& job) {
  const auto whole = [](double number) { return static_cast<std::uint64_t>(std::ceil(number)); };
  std::vector<std::string> options = {absl::StrCat("--cpus-per-task=", job.threads())};
  if (const auto gigabytes = job.memory_gigabytes()) {
    // With room for the job to notice its own limit before Slurm does.
    const double mebibytes = *gigabytes * kBytesPerGigabyte / (1 << 20);
    options.push_back(absl::StrCat("--mem=", whole(mebibytes * 1.1 + 100), "M"));
  }
  if (const auto seconds = job.deadline_seconds()) {
    options.push_back(absl::StrCat("--time=", 1 + whole(*seconds * (job.wants_twin ? 2 : 1) / 60)));
  }
  if (job.exclusive) options.emplace_back("--exclusive");
  return options;
}

void check_sbatch_arguments(const std::vector<std::string>& arguments) {
  for (const std::string& argument : arguments) {
    const std::string name =
        argument.substr(0, argument.starts_with("--") ? argument.find('=') : 2);
    if (name == "-M" || name == "--cluster" || name == "--clusters") {
      throw SweepError("choose the cluster with SLURM_CLUSTERS, so that squeue looks there too");
    }
    for (const char* reserved :
         {"-a", "--array", "-J", "--job-name", "-W", "--wait", "--wrap", "--test-only"}) {
      if (name == reserved) throw SweepError("a sweep cannot pass " + name + " on to sbatch");
    }
  }
}

std::string slurm_submit(const ArrayRequest& request) {
  std::vector<std::string> command = {"sbatch",
                                      "--parsable",
                                      "--requeue",
                                      "--open-mode=append",
                                      "--job-name=" + request.name,
                                      absl::StrCat("--array=0-", request.tasks - 1),
                                      "--output=" + log_pattern(request.log_prefix)};
  const std::vector<std::string>& user = request.user_arguments;
  // sbatch refuses --mem beside --mem-per-cpu.
  const bool memory_given = std::any_of(user.begin(), user.end(), [](const std::string& argument) {
    return argument.starts_with("--mem-per-");
  });
  for (const std::string& resource : request.resources) {
    if (!memory_given || !resource.starts_with("--mem=")) command.push_back(resource);
  }
  command.insert(command.end(), user.begin(), user.end());
  command.push_back(request.script);
  const std::string answer = output_of(command);
  return answer.substr(0, answer.find_first_of(";\n"));
}

}  // namespace plateau::sweep
