#include "report/peasy/peasy_trace.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "report/peasy/value_json.h"
#include "report/trace/trace_json.h"
#include "report/trace/trace_text.h"

namespace plateau::report {
namespace {

// The viewer draws an entry on the line of its `id`, else its `monitor`, else its `sender`. It
// infers arrows from the clocks, and refuses a line whose own time does not run 1, 2, 3.
class PeasyLog {
 public:
  explicit PeasyLog(const checker::Trace& trace) {
    for (const checker::Birth& birth : trace.births) {
      types_[birth.machine.name] = birth.machine.type;
      if (birth.machine.is_monitor) monitors_.insert(birth.machine.name);
    }
  }

  void add_start(const frontend::Effect& effect) {
    if (monitors_.contains(effect.machine)) {
      add("CreateMonitor", effect.machine, "was created", {{"monitor", effect.machine}});
    } else {
      add("CreateStateMachine", effect.machine, "was created", {{"id", effect.machine}});
    }
    add_effect(effect);
  }

  void add_step(const frontend::StepRecord& step) {
    // As in P, monitors see a message before it is sent.
    for (const frontend::Effect& other : step.others) {
      if (monitors_.contains(other.machine)) add_observation(step, other);
    }
    add_operation(step);
    add_effect(step.actor);
    for (const frontend::Effect& other : step.others) {
      if (!monitors_.contains(other.machine)) add_effect(other);
    }
  }

  void add_remark(const std::string& machine, const std::string& words) {
    add("Print", machine, words, {{monitors_.contains(machine) ? "monitor" : "id", machine}});
  }

  void add_failure(const checker::Failure& failure) {
    const std::string words = failure_in_words(failure);
    // The viewer leaves out the last entry, so the failure is also put on its machine's line.
    if (clocks_.contains(failure.machine)) add_remark(failure.machine, "fails: " + words);
    append("AssertionFailure", {{"log", words}, {"error", words}});
  }

  std::string text() && { return std::move(text_) + "\n]\n"; }

 private:
  using Clock = std::map<std::string, std::uint64_t>;

  static Json with_message(Json details, const frontend::StepRecord& step) {
    details["event"] = step.event;
    if (!step.payload.empty()) details["payload"] = value_json(step.payload);
    return details;
  }

  void add_operation(const frontend::StepRecord& step) {
    const std::string& machine = step.actor.machine;
    const std::string& state = step.actor.state_before;
    const std::string words = "in " + state + " " + step_in_words(step);
    Json details{{"id", machine}, {"state", state}};
    switch (step.action) {
      case frontend::Action::Send:
        return add_send(step, words);
      case frontend::Action::Dequeue:
      case frontend::Action::Ignore:
        learn(machine, in_flight_[step.message_number]);
        in_flight_.erase(step.message_number);
        --queued_[machine];
        return add("DequeueEvent", machine, words, with_message(details, step));
      case frontend::Action::NullEvent:
        return add("DefaultEventHandler", machine, words, details);
      case frontend::Action::Announce:
        return add("Announce", machine, words, with_message(details, step));
      case frontend::Action::Create:
        return add(
            "CreateStateMachine", step.target, "was created by " + machine,
            {{"id", step.target}, {"creatorName", machine}, {"creatorType", types_[machine]}});
      case frontend::Action::Halt:
        return add("Halt", machine, words, {{"id", machine}, {"haltInboxSize", queued_[machine]}});
      default:
        return;  // P has no entry for a step that only chooses, or only shows a send to monitors.
    }
  }

  void add_send(const frontend::StepRecord& step, const std::string& words) {
    const std::string& machine = step.actor.machine;
    const Json details{{"sender", machine},
                       {"state", step.actor.state_before},
                       {"target", step.target},
                       {"isTargetHalted", step.dropped}};
    add("SendEvent", machine, words, with_message(details, step));
    if (step.dropped) return;
    in_flight_[step.message_number] = clocks_[machine];
    ++queued_[step.target];
  }

  void add_observation(const frontend::StepRecord& step, const frontend::Effect& monitor) {
    const Json details{{"monitor", monitor.machine},
                       {"state", monitor.state_before},
                       {"sender", step.actor.machine}};
    learn(monitor.machine, clocks_[step.actor.machine]);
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
    if (!monitors_.contains(machine)) {
      add("GotoState", machine, "goes from " + effect.state_before + " to " + effect.state_after,
          {{"id", machine}, {"startState", effect.state_before}, {"endState", effect.state_after}});
    }
    add_transition(machine, effect.state_before, false);
    add_transition(machine, effect.state_after, true);
  }

  void add_transition(const std::string& machine, const std::string& state, bool is_entry) {
    const bool is_monitor = monitors_.contains(machine);
    add(is_monitor ? "MonitorStateTransition" : "StateTransition", machine,
        (is_entry ? "enters " : "leaves ") + state,
        {{is_monitor ? "monitor" : "id", machine}, {"state", state}, {"isEntry", is_entry}});
  }

  void learn(const std::string& machine, const Clock& other) {
    Clock& own = clocks_[machine];
    for (const auto& [name, time] : other) own[name] = std::max(own[name], time);
  }

  void add(const char* type, const std::string& machine, const std::string& words,
           const Json& fields) {
    Clock& own = clocks_[machine];
    ++own[machine];
    Json details{{"log", machine + " " + words}};
    details.update(fields);
    details["clock"] = own;
    append(type, details);
  }

  void append(const char* type, const Json& details) {
    absl::StrAppend(&text_, text_.size() == 1 ? "\n" : ",\n",
                    json_text({{"type", type}, {"details", details}}));
  }

  std::set<std::string> monitors_;
  std::map<std::string, std::string> types_;
  std::map<std::string, Clock> clocks_;
  std::map<std::uint64_t, Clock> in_flight_;  // By the message's number.
  std::map<std::string, std::size_t> queued_;
  std::string text_ = "[";
};

}  // namespace

std::string peasy_trace(const checker::Trace& trace) {
  PeasyLog log(trace);
  for (const frontend::Effect& effect : trace.start) log.add_start(effect);
  for (std::size_t i = 0; i < trace.steps.size(); ++i) {
    const frontend::StepRecord& step = trace.steps[i];
    if (i == trace.repeats_from)
      log.add_remark(step.actor.machine, "begins the part of the run that repeats forever");
    log.add_step(step);
  }
  if (trace.failure) log.add_failure(*trace.failure);
  return std::move(log).text();
}

}  // namespace plateau::report
