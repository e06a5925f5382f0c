#include "report/trace/trace_text.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>

#include "support/text/abridge.h"
#include "support/text/escape.h"
#include "support/text/numbers.h"

namespace plateau::report {
namespace {

using Lines = std::vector<std::string>;

std::string with_payload(const std::string& name, const std::string& payload) {
  if (payload.empty()) return name;
  return name +
         (payload.starts_with('(') ? " " + abridged(payload) : " (" + abridged(payload) + ")");
}

std::string file_and_line(const frontend::Place& place) {
  return place.line == 0 ? "" : absl::StrCat("  [", place.file, ":", place.line, "]");
}

// The subject is left out for the machine that takes the step.
void describe_effect(const frontend::Effect& effect, const std::string& subject, Lines& lines) {
  for (const frontend::VariableChange& change : effect.changes) {
    lines.push_back(absl::StrCat(subject, change.name, " = ", abridged(change.after)));
  }
  for (const std::string& output : effect.output)
    lines.push_back(absl::StrCat(subject, "prints: ", output));
  if (effect.state_after != effect.state_before) {
    lines.push_back(absl::StrCat(subject, "enters ", effect.state_after));
  }
}

std::string machine_at_end(const frontend::MachineSnapshot& machine) {
  constexpr std::size_t kShown = 12;
  std::string line = machine.name + " in " + machine.state;
  if (!machine.is_monitor) line += ", " + machine.status;
  Lines queue;
  for (const frontend::MessageSnapshot& message : machine.queue) {
    if (queue.size() == kShown) {
      queue.push_back(absl::StrCat("and ", machine.queue.size() - kShown, " more"));
      break;
    }
    queue.push_back(with_payload(message.event, message.payload));
  }
  return queue.empty() ? line : line + "; queue: " + absl::StrJoin(queue, ", ");
}

std::string indented(const Lines& lines, std::size_t indent) {
  std::string text;
  for (const std::string& line : lines)
    text += std::string(indent, ' ') + terminal_safe(line) + "\n";
  return text;
}

}  // namespace

std::string step_in_words(const frontend::StepRecord& step) {
  const std::string message = with_payload(step.event, step.payload);
  switch (step.action) {
    case frontend::Action::Dequeue:
      return "dequeues " + message;
    case frontend::Action::Ignore:
      return "ignores " + message;
    case frontend::Action::NullEvent:
      return "takes the null event";
    case frontend::Action::Send:
      return "sends " + message + " to " + step.target + (step.dropped ? ", which has halted" : "");
    case frontend::Action::Observe:
      return "shows the specs " + message + ", on its way to " + step.target;
    case frontend::Action::Announce:
      return "announces " + message;
    case frontend::Action::Create:
      return "creates " + step.target +
             (step.payload.empty() ? "" : " with " + abridged(step.payload));
    case frontend::Action::Halt:
      return "halts";
    default:
      return "runs local code";
  }
}

std::vector<std::string> step_effects(const frontend::StepRecord& step) {
  Lines lines;
  describe_effect(step.actor, "", lines);
  for (const frontend::Effect& other : step.others) {
    describe_effect(other, other.machine + ": ", lines);
  }
  return lines;
}

std::string failure_in_words(const checker::Failure& failure) {
  return (failure.place.line == 0 ? "" : to_string(failure.place) + ": ") + failure.message;
}

void write_trace_text(const TextSink& out, const checker::Trace& trace, std::size_t most_steps) {
  constexpr std::size_t kDetailIndent = 11;
  Lines start;
  for (const frontend::Effect& effect : trace.start) {
    describe_effect(effect, effect.machine + ": ", start);
  }
  out("  start\n" + indented(start, kDetailIndent));

  const std::size_t count = trace.steps.size();
  bool is_repeating = false;
  for (std::size_t i = 0; i < count; ++i) {
    std::string text;
    if (count > most_steps && i == most_steps / 4) {
      i += count - most_steps;
      text += "    ...  " + counted(count - most_steps, "step") +
              " left out; --html and `plateau replay` show all\n";
    }
    if (!is_repeating && i >= trace.repeats_from.value_or(SIZE_MAX)) {
      is_repeating = true;
      text += "  repeats, from step " + std::to_string(*trace.repeats_from + 1) +
              " on: one fair round of the trap\n";
    }
    const frontend::StepRecord& step = trace.steps[i];
    text += indented(
        {absl::StrFormat("%7d  %s in %s %s%s", i + 1, step.actor.machine, step.actor.state_before,
                         step_in_words(step), file_and_line(step.place))},
        0);
    for (const frontend::ChoiceRecord& choice : step.choices) {
      text += indented({"chooses " + abridged(choice.value) + file_and_line(choice.place)},
                       kDetailIndent);
    }
    out(text + indented(step_effects(step), kDetailIndent));
  }

  Lines end;
  for (const frontend::MachineSnapshot& machine : trace.end) end.push_back(machine_at_end(machine));
  out("    end\n" + indented(end, kDetailIndent));
}

}  // namespace plateau::report
