#include "report/sarif/sarif_report.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>

#include "report/trace/trace_json.h"
#include "report/trace/trace_text.h"
#include "report/wording/wording.h"
#include "support/text/abridge.h"
#include "support/text/escape.h"
#include "support/text/numbers.h"
#include "support/version.h"

namespace plateau::report {
namespace {

constexpr const char* kSarifSchema =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
constexpr const char* kSourceRoot = "SRCROOT";
constexpr std::size_t kStepsInCodeFlow = 1'000;  // GitHub shows no more.

// In a message, braces mark placeholders and "[text](target)" is a link.
Json sarif_message(std::string_view text) {
  return {{"text", absl::StrReplaceAll(terminal_safe_lines(text),
                                       {{"{", "{{"}, {"}", "}}"}, {"](", "] ("}})}};
}

std::string rule_description(const std::string& kind) {
  static const std::map<std::string, std::string> descriptions{
      {"assertion", "An assertion fails"},
      {"unhandled-event", "A machine takes an event that it does not handle"},
      {"runtime", "An index, a key, a cast, a division or a target is bad"},
      {"count", "A queue holds more than its declaration allows"},
      {"deadlock", "The run ends with a machine blocked in receive"},
      {"hot-monitor", "The run ends with a spec in a hot state"},
      {"trap", "The run goes on forever with a spec in a hot state"},
      {"spin", "Local code loops without an operation"},
      {"invariant", "A given invariant does not hold"},
      {"invalid", "The program cannot be checked"}};
  const auto found = descriptions.find(kind);
  return found == descriptions.end() ? "A run fails" : found->second;
}

// Code scanning refuses a result that has no place.
frontend::Place place_of_bug(const checker::Trace& trace) {
  frontend::Place place = trace.failure->place;
  for (auto step = trace.steps.rbegin(); place.file.empty() && step != trace.steps.rend(); ++step) {
    place = step->place;
  }
  return place;
}

bool leaves_doubt(const checker::TestResult& result) {
  return result.verdict != checker::Verdict::Safe ||
         result.search.liveness == abstraction::Liveness::Open ||
         result.search.every_run_is_cut_off;
}

class SarifRun {
 public:
  explicit SarifRun(const std::string& root) : root_(root) {}

  void add(const checker::TestResult& result) {
    const std::string subject = result.test.empty() ? "" : "test " + result.test + ": ";
    tests_.push_back({{"test", result.test},
                      {"verdict", name_of(result.verdict)},
                      {"liveness", checker::name_of(result.search.liveness)},
                      {"summary", summary(result)}});
    for (const std::string& warning : result.warnings) notify("warning", subject + warning);
    for (const frontend::Diagnostic& error : result.errors) {
      if (!error.file.empty()) {
        add_result("invalid", subject + error.message, {error.file, error.line, error.column});
      }
      notify("error", subject + error.message);
    }
    if (result.trace) {
      const checker::Failure& failure = *result.trace->failure;
      Json& bug = add_result(failure.kind, subject + failure.message, place_of_bug(*result.trace));
      bug["codeFlows"].push_back(code_flow(*result.trace));
    } else if (result.errors.empty() && leaves_doubt(result)) {
      notify(result.stopped == checker::Stop::InternalError ? "error" : "warning",
             subject + std::string(name_of(result.verdict)) + ": " + summary(result));
    }
  }

  Json json() const {
    Json run;
    run["tool"]["driver"] = {{"name", "Plateau"}, {"version", version()}, {"rules", rules_}};
    run["invocations"].push_back(
        {{"executionSuccessful", succeeded_}, {"toolExecutionNotifications", notifications_}});
    run["originalUriBaseIds"][kSourceRoot]["uri"] = file_uri(root_ / "");
    run["columnKind"] = "unicodeCodePoints";
    run["results"] = results_;
    run["properties"]["tests"] = tests_;
    return run;
  }

 private:
  static std::string file_uri(const std::filesystem::path& path) {
    return "file://" + percent_encoded(path.string(), "/");
  }

  Json artifact(const std::string& file) const {
    const std::filesystem::path full = (root_ / file).lexically_normal();
    const std::filesystem::path below = full.lexically_relative(root_);
    if (below.empty() || *below.begin() == "..") return {{"uri", file_uri(full)}};
    return {{"uri", percent_encoded(below.string(), "/")}, {"uriBaseId", kSourceRoot}};
  }

  Json location(const frontend::Place& place) const {
    Json where = Json::object();
    if (place.file.empty()) return where;
    Json& physical = where["physicalLocation"];
    physical["artifactLocation"] = artifact(place.file);
    if (place.line != 0) physical["region"]["startLine"] = place.line;
    if (place.line != 0 && place.column != 0) physical["region"]["startColumn"] = place.column;
    return where;
  }

  Json flow_step(const frontend::Place& place, const std::string& text) const {
    Json step{{"location", location(place)}};
    step["location"]["message"] = sarif_message(text);
    return step;
  }

  // One thread for all machines, since viewers show each thread as a path of its own.
  Json code_flow(const checker::Trace& trace) const {
    const std::size_t count = trace.steps.size();
    const std::size_t left_out = count - std::min(count, kStepsInCodeFlow - 1);
    std::map<std::string, frontend::Place> last_places;  // For steps that have none.
    Json steps = Json::array();
    for (std::size_t i = 0; i < count; ++i) {
      std::string text;
      if (left_out > 0 && i == kStepsInCodeFlow / 4) {
        i += left_out;
        text = "(" + counted(left_out, "step") + " left out) ";
      }
      const frontend::StepRecord& step = trace.steps[i];
      frontend::Place& place = last_places[step.actor.machine];
      if (!step.place.file.empty()) place = step.place;
      const bool repeats = i >= trace.repeats_from.value_or(count);
      absl::StrAppend(&text, i + 1, repeats ? ", repeating. " : ". ", step.actor.machine, " in ",
                      step.actor.state_before, " ", step_in_words(step));
      for (const frontend::ChoiceRecord& choice : step.choices) {
        text += "; chooses " + abridged(choice.value);
      }
      for (const std::string& effect : step_effects(step)) text += "; " + effect;
      steps.push_back(flow_step(place.file.empty() ? place_of_bug(trace) : place, text));
    }
    steps.push_back(flow_step(place_of_bug(trace), trace.failure->message));
    Json flow;
    flow["threadFlows"].push_back({{"locations", std::move(steps)}});
    return flow;
  }

  Json& add_result(const std::string& rule, const std::string& text, const frontend::Place& place) {
    const auto [known, is_new] = rule_indexes_.emplace(rule, rules_.size());
    if (is_new) {
      rules_.push_back({{"id", rule}, {"shortDescription", sarif_message(rule_description(rule))}});
    }
    Json result{{"ruleId", rule},
                {"ruleIndex", known->second},
                {"level", "error"},
                {"message", sarif_message(text)}};
    if (!place.file.empty()) result["locations"].push_back(location(place));
    results_.push_back(std::move(result));
    return results_.back();
  }

  void notify(std::string_view level, const std::string& text) {
    succeeded_ = succeeded_ && level != "error";
    notifications_.push_back({{"level", level}, {"message", sarif_message(text)}});
  }

  std::filesystem::path root_;
  std::map<std::string, std::size_t> rule_indexes_;
  Json rules_ = Json::array();
  Json results_ = Json::array();
  Json notifications_ = Json::array();
  Json tests_ = Json::array();
  bool succeeded_ = true;
};

}  // namespace

std::string results_sarif(const std::vector<checker::TestResult>& results,
                          const std::string& root) {
  SarifRun run(root);
  for (const checker::TestResult& result : results) run.add(result);
  Json log{{"$schema", kSarifSchema}, {"version", "2.1.0"}};
  log["runs"].push_back(run.json());
  return json_text(log) + "\n";
}

}  // namespace plateau::report
