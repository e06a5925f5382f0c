#include "sweep/run/attempt.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <array>
#include <csignal>
#include <cstring>
#include <ctime>
#include <utility>

#include "support/version.h"
#include "sweep/messages/error.h"
#include "sweep/messages/say.h"
#include "sweep/store/host.h"

namespace plateau::sweep {
namespace {

constexpr int kExitOfInvalid = 2;

std::vector<std::string> check_command(const Job& job, double memory_gigabytes,
                                       const Store& store) {
  JobOptions options = job.options;
  options.insert({"memory", {absl::StrCat(memory_gigabytes)}});
  for (const auto& [option, ending] : {std::pair("trace", ".json"), std::pair("html", ".html")}) {
    if (options.contains(option))
      options[option] = {store.make_folder(option) + "/" + job.id + ending};
  }
  std::vector<std::string> command = {this_executable(), "check", "--json"};
  command.insert(command.end(), job.paths.begin(), job.paths.end());
  for (std::string& word : option_words(options)) command.push_back(std::move(word));
  return command;
}

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&now, &parts));
  return text.data();
}

std::string last_words(const ChildExit& exit) {
  const std::string err(absl::StripAsciiWhitespace(exit.err));
  return err.empty() ? "" : ": " + err.substr(err.rfind('\n') + 1, 500);
}

// The status and the summary of a job that gave no verdict.
std::pair<std::string, std::string> explain_failure(const ChildExit& exit, bool overran) {
  if (overran) return {"overran", "it ran on after its timeout, and the sweep killed it"};
  if (exit.signal == SIGKILL) return {"killed", "it was killed, most likely for lack of memory"};
  if (exit.signal != 0) return {"crashed", strsignal(exit.signal) + last_words(exit)};
  return {"crashed", absl::StrCat("exit code ", exit.code, " with no result", last_words(exit))};
}

}  // namespace

bool program_has_changed(const Job& job) {
  if (fingerprint_of(job) == job.fingerprint) return false;
  say(job.label + ": its program changed during the sweep, so it has no result");
  return true;
}

Attempt::Attempt(Job job, double memory_gigabytes, const Store& store)
    : job_(std::move(job)), child_(check_command(job_, memory_gigabytes, store)) {}

void Attempt::watch() {
  const bool was_stopped = std::exchange(child_stopped_, child_.stopped());
  if (was_stopped && !child_stopped_ && !overran_) child_resumed_ = true;
  const std::optional<double> deadline = job_.deadline_seconds();
  if (!deadline || child_.ended() || child_.seconds() < *deadline) return;
  overran_ = true;
  child_.kill();
}

std::optional<Record> Attempt::finish() {
  const ChildExit exit = child_.collect();
  if (exit.code == Child::kCannotRun) throw SweepError("cannot start a job" + last_words(exit));
  const std::optional<Outcome> outcome = parse_outcome(exit.out);
  if (exit.signal == SIGINT || exit.signal == SIGTERM || exit.signal == SIGHUP ||
      (outcome && outcome->stopped == "signal")) {
    say(job_.label + ": interrupted, so not recorded");
    return std::nullopt;
  }
  if (exit.code == kExitOfInvalid && outcome && outcome->verdict != "invalid") {
    throw SweepError(job_.label + " could not write its files" + last_words(exit));
  }
  if (program_has_changed(job_)) return std::nullopt;
  Record record{.status = "finished",
                .outcome = outcome.value_or(Outcome{.peak_memory_bytes = exit.peak_memory_bytes}),
                .wall_seconds = exit.seconds,
                .finished_at = utc_now(),
                .version = std::string(version()),
                .host = this_host()};
  if (!outcome) std::tie(record.status, record.outcome.summary) = explain_failure(exit, overran_);
  if (!was_suspended()) return record;
  must_repeat_ = depends_on_clock(record);
  if (must_repeat_) {
    say(job_.label + ": suspended while its clock ran, so it starts again");
    return std::nullopt;
  }
  record.outcome.warnings.emplace_back("the job was suspended, and its times include the pause");
  return record;
}

bool Attempt::depends_on_clock(const Record& record) const {
  if (job_.exclusive || record.outcome.stopped == "timeout") return true;
  const std::optional<double> timeout = job_.timeout_seconds();
  return timeout && record.wall_seconds >= *timeout && record.outcome.verdict != "unsafe";
}

}  // namespace plateau::sweep
