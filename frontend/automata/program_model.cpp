#include "frontend/automata/program_model.h"

#include <algorithm>
#include <map>

#include "frontend/automata/automata.h"
#include "frontend/automata/growth.h"
#include "frontend/automata/reports.h"
#include "frontend/automata/steps.h"
#include "frontend/automata/topics.h"
#include "frontend/condense/condenser.h"
#include "frontend/interpret/interpreter.h"
#include "frontend/interpret/scratch_state.h"
#include "frontend/interpret/show.h"
#include "frontend/simulate/execution.h"
#include "frontend/simulate/process.h"

namespace plateau::frontend {
namespace {

std::optional<engine::CountLimit> count_limit(const std::optional<DeclaredLimit>& declared) {
  if (!declared) return std::nullopt;
  return engine::CountLimit{declared->most, declared->asserted};
}

bool can_get_hot(const MachineCode& machine) {
  return machine.is_monitor && std::any_of(machine.states.begin(), machine.states.end(),
                                           [](const StateCode& state) { return state.is_hot; });
}

}  // namespace

struct ProgramModel::Parts {
  Automata automata;
  ModelOptions options;
  engine::Budget& budget;
  std::vector<engine::Start> given_starts;

  const Code& code() const { return automata.code(); }
};

ProgramModel::ProgramModel(const std::shared_ptr<const Code>& code, const ModelOptions& options,
                           engine::Budget& budget)
    : parts_(new Parts{Automata(options.reduce ? code->reduced : code, options.fail_on_spin,
                                options.rules.get()),
                       options, budget}) {}

ProgramModel::~ProgramModel() = default;

// What the plain code has in a state, the reduced code reads only a part of.
void ProgramModel::start_from(const Execution& execution) {
  Automata& automata = parts_->automata;
  automata.identities().take_over(execution.identities());
  Interpreter interpreter = automata.interpreter(&parts_->budget);
  for (std::size_t machine = 0; machine < execution.machine_count(); ++machine) {
    const Process& process = execution.process(machine);
    std::string bytes;
    put_state(bytes, parts_->code(), *process.state);
    MachineState state = Decoder(bytes, automata.identities()).state(parts_->code());
    engine::Start& start = parts_->given_starts.emplace_back(engine::Start{state.self->id});
    start.local = automata.intern(state, interpreter);
    for (const QueuedMessage& queued : process.queue) {
      start.queue.push_back(
          automata.intern({.op = Op::Announce, .event = queued.event, .payload = queued.payload})
              .message);
    }
  }
}

std::vector<engine::Start> ProgramModel::starts() {
  if (!parts_->given_starts.empty()) return parts_->given_starts;
  Interpreter interpreter = parts_->automata.interpreter(&parts_->budget);
  std::vector<engine::Start> found;
  for (std::uint32_t root = 0; root < parts_->code().roots.size(); ++root) {
    MachineState state = interpreter.start_root(root);
    found.push_back({root, parts_->automata.intern(state, interpreter)});
  }
  return found;
}

engine::MachineInfo ProgramModel::machine(engine::MachineId id) {
  const Identity& identity = parts_->automata.identities()[id];
  const MachineCode& machine = parts_->code().machines[identity.machine];
  const std::vector<Event>& events = parts_->code().events;
  return {.path = identity.path,
          .name = identity.name,
          .type = machine.type,
          .is_monitor = machine.is_monitor,
          .has_null_steps = machine.has_null_steps && !machine.is_monitor,
          .queue_limit = count_limit(machine.queue_limit),
          .has_hot_states = can_get_hot(machine),
          .may_assume = machine.assumes,
          .gets_asserted_events = std::any_of(events.begin(), events.end(), [](const Event& event) {
            return event.limit && event.limit->asserted;
          })};
}

engine::MessageInfo ProgramModel::message(engine::MessageId id) {
  const EventIndex event = parts_->automata.event(id);
  return {event, count_limit(parts_->code().events[event].limit), parts_->code().ignorable[event]};
}

engine::LocalInfo ProgramModel::local(engine::LocalId id) {
  const Code& code = parts_->code();
  const Automata::Stored stored = parts_->automata.stored(id);
  const ScratchState scratch;
  MachineState& state = *scratch;
  parts_->automata.decoder(stored).control(code, state);
  const std::uint32_t ignored =
      state.condition == Condition::Alive ? ~code.facts[state.address()].heeded : 0;
  if (stored.posting) {
    const bool sends_later =
        state.condition == Condition::Alive && code.facts[state.address()].may_send;
    return {engine::Status::Running, false, stored.posting->target || sends_later,
            stored.posting->is_mid_block, ignored};
  }
  switch (state.condition) {
    case Condition::Alive:
      return {is_waiting(code, state) ? engine::Status::Waiting : engine::Status::Running,
              must_not_end(code, state), code.facts[state.address()].may_send, state.is_mid_block,
              ignored};
    case Condition::Halted:
      return {engine::Status::Halted, false, false};
    case Condition::Stuck:
      return {engine::Status::Running, false, false};
    case Condition::Failed:
      break;
  }
  if (state.failure.kind == ErrorKind::Limit) return {engine::Status::OverLimit};
  return {engine::Status::Failed, false, false};
}

std::vector<engine::Step> ProgramModel::steps(engine::LocalId from) {
  return find_steps(parts_->automata, from, {parts_->options.fail_on_spin, &parts_->budget});
}

std::optional<engine::LocalId> ProgramModel::receive(engine::LocalId from,
                                                     engine::MessageId message) {
  engine::Receipt receipt{from, message};
  receive_all({&receipt, 1});
  return receipt.next;
}

void ProgramModel::steps_of_all(std::span<const engine::LocalId> from, engine::StepLists& found) {
  find_steps(parts_->automata, from, {parts_->options.fail_on_spin, &parts_->budget}, found);
}

void ProgramModel::receive_all(std::span<engine::Receipt> receipts) {
  find_reactions(parts_->automata, receipts, parts_->budget);
}

std::vector<engine::Topic> ProgramModel::topics(engine::LocalId start,
                                                std::span<const engine::MessageId> messages) {
  return find_topics(parts_->automata, parts_->options.rules.get(), start, messages);
}

std::uint64_t ProgramModel::effort_of_this_thread() const {
  return Automata::effort_of_this_thread();
}

engine::Heat ProgramModel::heat(engine::LocalId id) {
  const ScratchState scratch;
  MachineState& state = *scratch;
  parts_->automata.decoder(parts_->automata.stored(id)).control(parts_->code(), state);
  return heat_of(parts_->code(), state);
}

engine::Heat ProgramModel::least_heat(engine::LocalId from, engine::MessageId message) {
  Automata& automata = parts_->automata;
  MachineState state = automata.decoder(automata.stored(from)).state(parts_->code());
  Automata::Message taken = automata.message(message);
  Interpreter interpreter = automata.interpreter(&parts_->budget);
  interpreter.receive(state, taken.event, std::move(taken.payload));
  return interpreter.least_heat();
}

std::string ProgramModel::describe_local(engine::LocalId id) {
  const Automata& automata = parts_->automata;
  const Automata::Stored stored = automata.stored(id);
  std::string text = describe_state(parts_->code(), automata.decoder(stored).state(parts_->code()));
  if (!stored.posting) return text;
  const std::optional<engine::MachineId> target = stored.posting->target;
  text += (target ? ", once it has sent " : ", once it has announced ") +
          describe_message(stored.posting->message);
  return target ? text + " to " + automata.identities()[*target].name : text;
}

std::string ProgramModel::describe_message(engine::MessageId id) {
  const auto [event, payload] = parts_->automata.message(id);
  const std::string shown = show_payload(parts_->code(), payload);
  if (shown.empty() || payload.kind() == ValueKind::Tuple) return event_name(event) + shown;
  return event_name(event) + '(' + shown + ')';
}

std::string ProgramModel::event_name(engine::EventId id) {
  return parts_->code().events[id].name;
}

Schedule ProgramModel::schedule(const engine::Path& path) {
  std::map<engine::LocalId, std::vector<Choices>> choices;
  Schedule result;
  for (const engine::PathStep& step : path) {
    result.push_back({parts_->automata.identities()[step.machine].name, {}});
    if (!step.step) continue;
    const auto [found, is_new] = choices.try_emplace(step.from);
    if (is_new) {
      find_steps(parts_->automata, step.from,
                 {parts_->options.fail_on_spin, nullptr, &found->second});
    }
    result.back().choices = found->second.at(*step.step);
  }
  return result;
}

std::vector<Warning> ProgramModel::warnings() const {
  return find_warnings(parts_->automata);
}

Vacuity ProgramModel::vacuity() const {
  return find_vacuity(parts_->automata);
}

std::vector<bool> ProgramModel::marks() const {
  std::vector<bool> met(mark_count(parts_->code()));
  for (CodeMark mark = 0; mark < met.size(); ++mark) {
    met[mark] = parts_->automata.coverage().has_mark(mark);
  }
  return met;
}

void ProgramModel::note_all_met_by(const ProgramModel& blurred) {
  add_blurred_coverage(parts_->automata.coverage(), blurred.parts_->automata);
}

Diagnosis ProgramModel::diagnosis(std::uint64_t states, const Condenser* rules) const {
  return diagnose(parts_->automata, states, rules);
}

bool ProgramModel::has_hot_states() const {
  return parts_->code().has_hot_states;
}

}  // namespace plateau::frontend
