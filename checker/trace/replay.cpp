#include "checker/trace/replay.h"

#include <algorithm>

#include "frontend/bytecode/code.h"
#include "support/random.h"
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

std::optional<std::string> limit_met(const Run& run) {
  if (run.failed() || !run.execution().error()) return std::nullopt;
  return run.execution().error()->message;
}

// Keeps a long run with large values from filling the memory: each step has its share of bytes.
// What is printed is cut only once there has been much of it.
void abridge_values(frontend::StepRecord& step, std::size_t step_count,
                    std::size_t& printed_bytes) {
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
    for (std::string& output : effect.output) {
      printed_bytes += output.size();
      if (printed_bytes > kBytesPerTrace) abridge(output);
    }
  };
  abridge(step.payload);
  for (frontend::ChoiceRecord& choice : step.choices) abridge(choice.value);
  abridge_effect(step.actor);
  std::for_each(step.others.begin(), step.others.end(), abridge_effect);
}

// Makes one step of the specs' view of a send and its enqueue.
void join(frontend::StepRecord& view, frontend::StepRecord send) {
  frontend::Effect& effect = view.actor;
  effect.state_after = send.actor.state_after;
  effect.output.insert(effect.output.end(), send.actor.output.begin(), send.actor.output.end());
  for (frontend::VariableChange& change : send.actor.changes) {
    const auto same =
        std::find_if(effect.changes.begin(), effect.changes.end(),
                     [&](const auto& earlier) { return earlier.name == change.name; });
    if (same == effect.changes.end()) {
      effect.changes.push_back(std::move(change));
    } else {
      same->after = std::move(change.after);
    }
  }
  view.action = frontend::Action::Send;
  view.message_number = send.message_number;
  view.dropped = send.dropped;
}

// A script's step is taken in several if the specs see it first, or if its choices end a block. A
// block is always finished, if need be with later steps of the script or with ones that it lacks.
class Replayer {
 public:
  Replayer(const Subject& subject, const Script& script, const engine::Budget& budget)
      : script_(script),
        run_(subject, budget),
        progress_(script.schedule.size(), Done::None),
        result_{{.setup = subject.setup, .start = run_.execution().start_effects()},
                limit_met(run_)} {}

  Replay play(const Epilogue& epilogue = {}) && {
    follow_script();
    if (limit_met(run_)) {
      const frontend::RunError& error = *run_.execution().error();
      result_.limit = to_string(error.place) + ": " + error.message;
    }
    if (epilogue && goes_on()) epilogue(run_.execution(), result_);
    return std::move(result_);
  }

 private:
  void follow_script() {
    // To grow would hold the steps twice. Some of the script's may become two.
    result_.trace.steps.reserve(script_.schedule.size() + script_.schedule.size() / 4);
    note_births();
    for (std::size_t next = 0; next < progress_.size() && goes_on();) {
      if (progress_[next] == Done::All) {
        ++next;
      } else {
        if (script_.trap && next == script_.trap->repeats_from && !result_.trace.repeats_from)
          result_.trace.repeats_from = result_.trace.steps.size();
        take_towards(next);
      }
    }
    Trace& trace = result_.trace;
    if (!result_.misfit) trace.failure = run_.failure();
    if (trace.failure && !trace.steps.empty() &&
        trace.steps.back().action == frontend::Action::Observe) {
      trace.steps.back().action = frontend::Action::Send;  // It is the send that fails.
    }
    if (script_.splits_blocks && split_ && !trace.failure) result_.misfit = split_;
    trace.longest_queue = run_.execution().longest_queue();
    trace.end = run_.execution().snapshot();
    for (std::size_t machine = 0; machine < trace.end.size() && !trace.hot_spec; ++machine) {
      if (run_.execution().hot_for(machine)) trace.hot_spec = trace.end[machine].name;
    }
    if (!goes_on()) trace.repeats_from.reset();
  }

  enum class Done : std::uint8_t { None, Choices, All };

  bool goes_on() const { return !result_.misfit && !run_.failed(); }

  void take_towards(std::size_t index) {
    const std::optional<std::size_t> holder = run_.execution().mid_block();
    if (!holder || script_.operations.empty()) return take(index);
    const std::string& name = run_.execution().machine_name(*holder);
    std::size_t own = index;
    while (own < progress_.size() &&
           (progress_[own] == Done::All || script_.schedule[own].machine != name))
      ++own;
    if (own != index && overtakes_observation(index, own) && !split_) {
      split_ =
          "P's checker cannot take this run, which was saved by Plateau 1.0: " +
          script_.schedule[index].machine + " moves while " + name +
          " is in the middle of an atomic block. With the block kept whole, the run does not fail";
    }
    if (own < progress_.size()) return take(own);
    improvise(*holder);
  }

  bool overtakes_observation(std::size_t from, std::size_t to) const {
    while (from < to && (progress_[from] != Done::None || !script_.operations[from].is_observed))
      ++from;
    return from < to || to == progress_.size();
  }

  void improvise(std::size_t machine) {
    constexpr int kMostTries = 1000;
    frontend::StepRecord record;
    const auto choose = [&](std::uint32_t width) { return tries_ == 0 ? 0 : random_.below(width); };
    if (run_.step(machine, choose, &record) == frontend::StepResult::Taken) note(std::move(record));
    if (++tries_ > kMostTries || run_.over()) {
      if (!run_.failed())
        result_.misfit = run_.execution().machine_name(machine) + " cannot finish its atomic block";
    }
  }

  void take(std::size_t index) {
    frontend::ScheduledStep step = script_.schedule[index];
    if (progress_[index] == Done::Choices) step.choices.clear();
    const bool was_mid_block = run_.execution().mid_block().has_value();
    frontend::StepRecord record;
    result_.misfit = run_.follow(step, &record);
    progress_[index] = Done::All;
    if (was_cut_short(index)) {
      if (result_.misfit && run_on(step, record)) result_.misfit.reset();
    } else if (!result_.misfit && !run_.failed() && index < script_.operations.size()) {
      const Operation& recorded = script_.operations[index];
      const bool is_first_part = record.action == frontend::Action::Observe
                                     ? recorded.action == "send"
                                     : was_mid_block && record.action == frontend::Action::Local &&
                                           recorded.action != "local";
      if (is_first_part) {
        progress_[index] = Done::Choices;
      } else {
        result_.misfit = difference(recorded, record);
      }
    }
    if (!result_.misfit) note(std::move(record));
  }

  // A last step that failed before it came to an operation runs on further once the bug is fixed,
  // and may meet choices that the trace does not have.
  bool was_cut_short(std::size_t index) const {
    return index + 1 == script_.operations.size() && script_.operations[index].action == "local";
  }

  bool run_on(const frontend::ScheduledStep& step, frontend::StepRecord& record) {
    const auto machine = run_.execution().find_machine(step.machine);
    const std::vector<std::size_t>& enabled = run_.execution().enabled();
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
    return run_.step(*machine, choose, &record) == frontend::StepResult::Taken && in_range;
  }

  void note(frontend::StepRecord record) {
    result_.misfit = limit_met(run_);
    if (result_.misfit) return;
    abridge_values(record, script_.schedule.size(), printed_bytes_);
    std::vector<frontend::StepRecord>& steps = result_.trace.steps;
    if (!steps.empty() && steps.back().action == frontend::Action::Observe &&
        steps.back().actor.machine == record.actor.machine) {
      join(steps.back(), std::move(record));
    } else {
      steps.push_back(std::move(record));
    }
    note_births();
  }

  void note_births() {
    Trace& trace = result_.trace;
    while (trace.births.size() < run_.execution().machine_count()) {
      trace.births.push_back({trace.steps.size(), run_.execution().snapshot(trace.births.size())});
    }
  }

  const Script& script_;
  Run run_;
  std::vector<Done> progress_;  // By step of the script.
  Replay result_;
  std::optional<std::string> split_;  // Where keeping a block whole has changed what the specs see.
  Random random_{0};
  int tries_ = 0;
  std::size_t printed_bytes_ = 0;
};

Replay replay_as_compiled(const Subject& subject, const Script& script,
                          const engine::Budget& budget, const Epilogue& epilogue) {
  Replay early = Replayer(subject, script, budget).play(epilogue);
  if (early.trace.failure || !script.splits_blocks) return early;
  const Script reordered = with_blocks_begun_late(script);
  Replay late = Replayer(subject, reordered, budget).play();
  return late.trace.failure ? late : early;
}

}  // namespace

std::string warning_of_reduced_trace(const std::string& limit) {
  return limit +
         ", so this trace is of the reduced program: the values that decide nothing are not shown "
         "as they are";
}

Replay replay(const Subject& subject, const Script& script, const engine::Budget& budget,
              const Epilogue& epilogue) {
  Replay plain = replay_as_compiled(subject, script, budget, epilogue);
  if (!plain.limit || subject.code->is_reduced()) return plain;
  Replay second = replay_as_compiled(reduced(subject), script, budget, epilogue);
  second.limit = std::move(plain.limit);
  return second;
}

}  // namespace plateau::checker
