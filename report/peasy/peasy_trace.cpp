#include "report/peasy/peasy_trace.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <deque>
#include <map>
#include <nlohmann/json.hpp>
#include <vector>

#include "report/peasy/value_json.h"
#include "report/trace/trace_json.h"
#include "report/trace/trace_text.h"

namespace plateau::report {
namespace {

// The viewer draws an entry on the line of its `id`, else its `monitor`, else its `sender`. It
// infers arrows from the clocks, and refuses a line whose own time does not run 1, 2, 3. It gives
// each Print a clock and a place on a line of that name, and puts the AssertionFailure on the line
// of the entry before it.
class PeasyLog {
 public:
  PeasyLog(const TextSink& out, const checker::Trace& trace) : out_(out) {
    for (const checker::Birth& birth : trace.births) {
      Line& own = line(birth.machine.name);
      own.type = birth.machine.type;
      own.is_monitor = birth.machine.is_monitor;
    }
  }

  void add_start(const frontend::Effect& effect) {
    const std::string& machine = effect.machine;
    add(line(machine).is_monitor ? "CreateMonitor" : "CreateStateMachine", machine, "was created",
        on_line_of(machine));
    add_effect(effect);
  }

  void add_step(const frontend::StepRecord& step) {
    // As in P, monitors see a message before it is sent.
    for (const frontend::Effect& other : step.others) {
      if (line(other.machine).is_monitor) add_observation(step, other);
    }
    add_operation(step);
    add_effect(step.actor);
    for (const frontend::Effect& other : step.others) {
      if (!line(other.machine).is_monitor) add_effect(other);
    }
  }

  void add_remark(const std::string& machine, const std::string& words) {
    append("Print", json_text({{"log", machine + " " + words}}));
  }

  void add_failure(const checker::Failure& failure) {
    if (positions_.contains(failure.machine) && last_line_ != &line(failure.machine)) {
      add("ExceptionThrown", failure.machine, "in " + failure.state + " fails",
          on_line_of(failure.machine, {{"state", failure.state}, {"exception", failure.kind}}));
    }
    const std::string words = failure_in_words(failure);
    append("AssertionFailure", json_text({{"log", words}, {"error", words}}));
  }

 private:
  using Clock = std::vector<std::uint32_t>;  // By the position of a line; 0 beyond its end.

  struct Line {
    std::string name;
    std::string type;
    bool is_monitor = false;
    Clock clock;
    std::size_t queued = 0;
  };

  std::size_t position_of(const std::string& machine) {
    const auto [known, is_new] = positions_.try_emplace(machine, lines_.size());
    if (is_new) lines_.push_back({machine == "Print" ? "Print(0)" : machine});
    return known->second;
  }

  Line& line(const std::string& machine) { return lines_[position_of(machine)]; }

  Json on_line_of(const std::string& machine, const Json& fields = Json::object()) {
    Json details{{line(machine).is_monitor ? "monitor" : "id", line(machine).name}};
    details.update(fields);
    return details;
  }

  static Json with_message(Json details, const frontend::StepRecord& step) {
    details["event"] = step.event;
    if (!step.payload.empty()) details["payload"] = value_json(step.payload);
    return details;
  }

  void add_operation(const frontend::StepRecord& step) {
    const std::string& machine = step.actor.machine;
    const std::string& state = step.actor.state_before;
    const std::string words = "in " + state + " " + step_in_words(step);
    const Json details = on_line_of(machine, {{"state", state}});
    switch (step.action) {
      case frontend::Action::Send:
        return add_send(step, words);
      case frontend::Action::Dequeue:
      case frontend::Action::Ignore:
        learn(machine, in_flight_[step.message_number]);
        in_flight_.erase(step.message_number);
        --line(machine).queued;
        return add("DequeueEvent", machine, words, with_message(details, step));
      case frontend::Action::NullEvent:
        return add("DefaultEventHandler", machine, words, details);
      case frontend::Action::Announce:
        return add("Announce", machine, words, with_message(details, step));
      case frontend::Action::Create:
        return add("CreateStateMachine", step.target, "was created by " + machine,
                   on_line_of(step.target,
                              {{"creatorName", machine}, {"creatorType", line(machine).type}}));
      case frontend::Action::Halt:
        return add("Halt", machine, words,
                   on_line_of(machine, {{"haltInboxSize", line(machine).queued}}));
      default:
        return;  // P has no entry for a step that only chooses, or only shows a send to monitors.
    }
  }

  void add_send(const frontend::StepRecord& step, const std::string& words) {
    const std::string& machine = step.actor.machine;
    const Json details{{"sender", line(machine).name},
                       {"state", step.actor.state_before},
                       {"target", step.target},
                       {"isTargetHalted", step.dropped}};
    add("SendEvent", machine, words, with_message(details, step));
    if (step.dropped) return;
    in_flight_[step.message_number] = line(machine).clock;
    ++line(step.target).queued;
  }

  void add_observation(const frontend::StepRecord& step, const frontend::Effect& monitor) {
    const Json details = on_line_of(
        monitor.machine, {{"state", monitor.state_before}, {"sender", step.actor.machine}});
    learn(monitor.machine, line(step.actor.machine).clock);
    add("MonitorProcessEvent", monitor.machine,
        "in " + monitor.state_before + " sees " + step.event + " from " + step.actor.machine,
        with_message(details, step));
    add_effect(monitor);
  }

  void add_effect(const frontend::Effect& effect) {
    const std::string& machine = effect.machine;
    const bool moves = effect.state_after != effect.state_before;
    if (effect.state_before.empty() && moves) add_transition(machine, effect.state_after, true);
    for (const std::string& output : effect.output) add_remark(machine, "prints: " + output);
    if (effect.state_before.empty() || !moves) return;
    if (!line(machine).is_monitor) {
      add("GotoState", machine, "goes from " + effect.state_before + " to " + effect.state_after,
          on_line_of(machine,
                     {{"startState", effect.state_before}, {"endState", effect.state_after}}));
    }
    add_transition(machine, effect.state_before, false);
    add_transition(machine, effect.state_after, true);
  }

  void add_transition(const std::string& machine, const std::string& state, bool is_entry) {
    add(line(machine).is_monitor ? "MonitorStateTransition" : "StateTransition", machine,
        (is_entry ? "enters " : "leaves ") + state,
        on_line_of(machine, {{"state", state}, {"isEntry", is_entry}}));
  }

  void learn(const std::string& machine, const Clock& other) {
    Clock& own = line(machine).clock;
    own.resize(std::max(own.size(), other.size()));
    for (std::size_t i = 0; i < other.size(); ++i) own[i] = std::max(own[i], other[i]);
  }

  void add(const char* type, const std::string& machine, const std::string& words,
           const Json& fields) {
    const std::size_t position = position_of(machine);
    Clock& own = lines_[position].clock;
    own.resize(std::max(own.size(), position + 1));
    ++own[position];
    Json details{{"log", machine + " " + words}};
    details.update(fields);
    // Spelt out, because a Json with a key for each machine takes quadratic time.
    std::string text = json_text(details);
    text.back() = ',';
    text += R"("clock":{)";
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (own[i] > 0) absl::StrAppend(&text, "\"", lines_[i].name, "\":", own[i], ",");
    }
    text.back() = '}';
    append(type, text + "}");
    last_line_ = &lines_[position];
  }

  void append(const char* type, const std::string& details) {
    out_(absl::StrCat(separator_, R"({"type":")", type, R"(","details":)", details, "}"));
    separator_ = ",\n";
    last_line_ = nullptr;
  }

  const TextSink& out_;
  const char* separator_ = "\n";
  std::deque<Line> lines_;
  std::map<std::string, std::size_t> positions_;
  const Line* last_line_ = nullptr;           // Null after a Print.
  std::map<std::uint64_t, Clock> in_flight_;  // By the message's number.
};

}  // namespace

void write_peasy_trace(const TextSink& out, const checker::Trace& trace) {
  out("[");
  PeasyLog log(out, trace);
  for (const frontend::Effect& effect : trace.start) log.add_start(effect);
  for (std::size_t i = 0; i < trace.steps.size(); ++i) {
    const frontend::StepRecord& step = trace.steps[i];
    if (i == trace.repeats_from)
      log.add_remark(step.actor.machine, "begins the part of the run that repeats forever");
    log.add_step(step);
  }
  if (trace.failure) log.add_failure(*trace.failure);
  out("\n]\n");
}

}  // namespace plateau::report
