#include "checker/trace/replay.h"

#include <algorithm>

#include "support/text/abridge.h"

namespace plateau::checker {
namespace {

std::string operation_in_words(const Operation& operation) {
  // To ignore an event is one way to fix its being unhandled.
  std::string words = operation.action == "ignore" ? "dequeue" : operation.action;
  if (!operation.event.empty()) words += " " + operation.event;
  if (operation.target.empty()) return words;
  return words + (operation.event.empty() ? " " : " to ") + operation.target;
}

std::optional<std::string> difference(const Operation& recorded, const frontend::StepRecord& step) {
  const std::string then = operation_in_words(recorded);
  const std::string now =
      operation_in_words({std::string(to_string(step.action)), step.event, step.target});
  if (then == now) return std::nullopt;
  return "the trace has '" + then + "', but " + step.actor.machine + " now does '" + now + "'";
}

// A last step that failed before it came to an operation runs on further once the bug is fixed, and
// may meet choices that the trace does not have.
bool was_cut_short(const Script& script, std::size_t index) {
  return index + 1 == script.operations.size() && script.operations[index].action == "local";
}

bool run_on(Run& run, const frontend::ScheduledStep& step, frontend::StepRecord& record) {
  const auto machine = run.execution().find_machine(step.machine);
  const std::vector<std::size_t>& enabled = run.execution().enabled();
  if (!machine || !std::binary_search(enabled.begin(), enabled.end(), *machine)) return false;
  std::uint32_t made = 0;
  bool in_range = true;
  const auto choose = [&](std::uint32_t width) {
    const std::uint32_t index = made++;
    if (index >= step.choices.size()) return index % width;
    in_range = in_range && step.choices[index] < width;
    return step.choices[index] % width;
  };
  record = {};
  return run.step(*machine, choose, &record) == frontend::StepResult::Taken && in_range;
}

std::optional<std::string> take_step(Run& run, const Script& script, std::size_t index,
                                     frontend::StepRecord& record) {
  std::optional<std::string> misfit = run.follow(script.schedule[index], &record);
  if (was_cut_short(script, index)) {
    if (misfit && run_on(run, script.schedule[index], record)) misfit.reset();
  } else if (!misfit && !run.failed() && index < script.operations.size()) {
    misfit = difference(script.operations[index], record);
  }
  return misfit;
}

std::optional<std::string> limit_met(const Run& run) {
  if (run.failed() || !run.execution().error()) return std::nullopt;
  return run.execution().error()->message;
}

// Keeps a long run with large values from filling the memory: each step has its share of bytes.
void abridge_values(frontend::StepRecord& step, std::size_t step_count) {
  constexpr std::size_t kBytesPerTrace = 4'000'000;
  const auto abridge = [&](std::string& value) {
    std::string shorter = abridged(value, std::max<std::size_t>(100, kBytesPerTrace / step_count));
    value.swap(shorter);
  };
  const auto abridge_effect = [&](frontend::Effect& effect) {
    for (frontend::VariableChange& change : effect.changes) {
      abridge(change.before);
      abridge(change.after);
    }
  };
  abridge(step.payload);
  abridge_effect(step.actor);
  std::for_each(step.others.begin(), step.others.end(), abridge_effect);
}

void note_births(const frontend::Execution& execution, Trace& trace) {
  while (trace.births.size() < execution.machine_count()) {
    trace.births.push_back({trace.steps.size(), execution.snapshot(trace.births.size())});
  }
}

}  // namespace

Replay replay(const Subject& subject, const Script& script, const engine::Budget& budget) {
  Run run(subject, budget);
  Replay result{{.setup = subject.setup, .start = run.execution().start_effects()}, limit_met(run)};
  Trace& trace = result.trace;
  note_births(run.execution(), trace);
  while (!result.misfit && !run.failed() && trace.steps.size() < script.schedule.size()) {
    frontend::StepRecord record;
    result.misfit = take_step(run, script, trace.steps.size(), record);
    if (const auto limit = limit_met(run)) result.misfit = limit;
    if (result.misfit) break;
    abridge_values(record, script.schedule.size());
    trace.steps.push_back(std::move(record));
    note_births(run.execution(), trace);
  }
  if (!result.misfit) trace.failure = run.failure();
  trace.longest_queue = run.execution().longest_queue();
  trace.end = run.execution().snapshot();
  return result;
}

}  // namespace plateau::checker
