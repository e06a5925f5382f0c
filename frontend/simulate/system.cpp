#include "frontend/simulate/system.h"

#include <algorithm>

#include "frontend/interpret/limits.h"
#include "frontend/interpret/show.h"
#include "frontend/interpret/state_bytes.h"
#include "frontend/simulate/spin_watch.h"

namespace plateau::frontend {

Execution::System::System(std::shared_ptr<const Code> code, ExecutionOptions options)
    : code_(std::move(code)),
      options_(options),
      identities_(*code_),
      stepper_(*code_, identities_, options) {
  restart();
}

void Execution::System::restart() {
  processes_.clear();
  stepper_.empty_full_cache();
  ready_.clear();
  if (options_.trail != nullptr) options_.trail->go_back_to(0);
  error_.reset();
  mid_block_.reset();
  steps_ = 0;
  changed_queue_.reset();
  longest_queue_ = 0;
  messages_sent_ = 0;
  print_to(nullptr);
  for (std::uint32_t root = 0; root < code_->roots.size(); ++root) {
    add(stepper_.start(identities_[root], code_->machines[code_->roots[root]].default_payload));
  }
  find_enabled();
}

void Execution::System::save(std::size_t machine, std::string& bytes) {
  const Process& process = processes_[machine];
  Encoder encoder;
  encoder.number(process.state.cached()->number);
  for (const QueuedMessage& message : process.queue) {
    const auto [saved, is_new] = places_of_saved_.try_emplace(
        stepper_.cache()->input(message.event, message.payload), saved_messages_.size());
    if (is_new) saved_messages_.push_back(message);
    encoder.number(saved->second);
  }
  bytes += encoder.bytes();
}

void Execution::System::load(std::span<const std::string_view> machines) {
  error_.reset();
  mid_block_.reset();
  changed_queue_.reset();
  longest_queue_ = 0;
  ready_.clear();
  processes_.resize(machines.size());
  for (std::size_t machine = 0; machine < machines.size(); ++machine) {
    Process& process = processes_[machine];
    if (!machines[machine].empty()) {
      Decoder decoder(machines[machine], identities_);
      process.state =
          LocalState(stepper_.cache()->state(static_cast<std::uint32_t>(decoder.number())));
      process.queue.clear();
      while (!decoder.rest().empty()) process.queue.push_back(saved_messages_[decoder.number()]);
    }
    numbers_[process.state->self->id] = machine;
    if (process.state->is_mid_block) mid_block_ = machine;
    process.is_blocked = false;
    const bool was_ready = std::exchange(process.is_ready, false);
    if (machines[machine].empty()) {
      set_ready(machine, was_ready);
    } else {
      refresh(machine);
    }
  }
  find_enabled();
}

std::optional<std::size_t> Execution::System::find_machine(std::uint32_t id) const {
  const bool exists = id < numbers_.size() && numbers_[id] < processes_.size() &&
                      processes_[numbers_[id]].state->self->id == id;
  return exists ? std::optional(numbers_[id]) : std::nullopt;
}

std::vector<Effect> Execution::System::start_effects() {
  Interpreter interpreter(*code_, identities_);
  std::vector<Effect> effects(code_->roots.size());
  for (std::uint32_t root = 0; root < effects.size(); ++root) {
    interpreter.print_to(&effects[root].output);
    describe_effect(*code_, nullptr, interpreter.start_root(root), effects[root]);
  }
  return effects;
}

StepResult Execution::System::step(const Attempt& attempt) {
  StepRecord* const record = attempt.record;
  // The step may create a machine, and that must not move the others.
  if (processes_.size() == processes_.capacity()) processes_.reserve(2 * processes_.size());
  Process& process = processes_[attempt.machine];
  std::optional<LocalState> copy;
  if (code_->has_assumptions || record != nullptr || attempt.confirm) copy = process.state;
  LocalState& state = copy ? *copy : process.state;
  moved_monitors_ = false;
  if (record != nullptr) *record = {};
  print_to(record != nullptr ? &record->actor : nullptr);

  if (is_waiting(*code_, *state)) {
    if (attempt.confirm) attempt.confirm(*state);
    dequeue(attempt, state);
  } else {
    const bool began_mid_block = state->is_mid_block;
    Trail* const trail = options_.trail;
    const std::size_t milestones = trail != nullptr ? trail->milestones().size() : 0;
    const std::size_t choices = make_choices(attempt, state);
    if (attempt.confirm) attempt.confirm(*state);
    if ((state->condition == Condition::Stuck && !began_mid_block) ||
        !operate(attempt, state, began_mid_block)) {
      if (trail != nullptr) trail->go_back_to(milestones);
      process.is_blocked = choices == 0 && !attempt.confirm;
      find_enabled();
      return StepResult::Disabled;
    }
  }

  if (record != nullptr) describe_effect(*code_, &*process.state, *state, record->actor);
  ++steps_;
  mid_block_ = state->is_mid_block ? std::optional(attempt.machine) : std::nullopt;
  if (copy) process.state = std::move(*copy);
  refresh(attempt.machine);
  if (code_->has_assumptions) {
    for (Process& other : processes_) other.is_blocked = false;
  }
  find_enabled();
  return StepResult::Taken;
}

void Execution::System::dequeue(const Attempt& attempt, LocalState& state) {
  MessageQueue& queue = processes_[attempt.machine].queue;
  QueuedMessage message;
  changed_queue_.reset();
  if (const std::optional<std::size_t> place = next_message(*code_, *state, queue)) {
    message = queue.take(*place);
    changed_queue_ = attempt.machine;
    last_message_ = message.number;
  }
  if (StepRecord* const record = attempt.record) {
    const Reaction taken = reaction(*code_, *state, message.event);
    record->action = taken.kind == Reaction::Kind::Ignore ? Action::Ignore : Action::Dequeue;
    record->place = code_->place(taken.position);
    record->message_number = message.number;
    record->payload = show_payload(*code_, message.payload);
    if (message.event == kNullEvent) {
      record->action = Action::NullEvent;
    } else {
      record->event = code_->events[message.event].name;
    }
  }
  stepper_.receive(state, message.event, std::move(message.payload));
}

std::size_t Execution::System::make_choices(const Attempt& attempt, LocalState& state) {
  SpinWatch watch(*code_, identities_, options_.budget, options_.fail_on_spin,
                  attempt.confirm != nullptr);
  std::size_t count = 0;
  for (; next_op(*code_, *state) == Op::Choose; ++count) {
    if (std::optional<Failure> failure = watch.check(*state)) {
      state.edit().fail(std::move(*failure));
      break;
    }
    choice_ = state->address();
    const std::uint32_t width = stepper_.interpreter().choice_width(state.lend());
    const std::uint32_t index = attempt.choose(width) % width;
    if (StepRecord* const record = attempt.record) {
      record->place = code_->place(code_->instructions[state->address()].position);
      record->choices.push_back(
          {record->place, index, width,
           show(*code_, stepper_.interpreter().choice_value(state.lend(), index))});
    }
    stepper_.choose(state, index);
  }
  return count;
}

// False, with nothing changed but `state`, if the operation is disabled.
bool Execution::System::operate(const Attempt& attempt, LocalState& state, bool began_mid_block) {
  if (!goes_on_to_operate(*code_, *state, began_mid_block)) {
    changed_queue_.reset();
    return true;
  }
  Operation operation = stepper_.perform(state);
  if (attempt.record != nullptr) record_operation(operation, *attempt.record);
  if (operation.op == Op::Send) return deliver(attempt, *state, operation);
  const bool is_for_specs = operation.op == Op::Show || operation.op == Op::Announce;
  if (is_for_specs && !notify(attempt, *state, operation)) return false;
  changed_queue_.reset();
  if (operation.op == Op::Create) create(attempt, *state, operation);
  if (operation.op == Op::Halt) {
    processes_[attempt.machine].queue.clear();
    changed_queue_ = attempt.machine;
    last_message_ = 0;
  }
  return true;
}

bool Execution::System::deliver(const Attempt& attempt, const MachineState& sender,
                                Operation& operation) {
  const std::size_t number = numbers_[operation.target->id];
  Process& target = processes_[number];
  const MachineState& receiver = number == attempt.machine ? sender : *target.state;
  const bool dropped = receiver.condition == Condition::Halted;
  std::optional<Overflow> overflow;
  if (!dropped) overflow = find_overflow(*code_, *receiver.self, target.queue, operation.event);
  if (overflow && !overflow->asserted) return false;
  if (overflow) report(sender, {ErrorKind::Count, std::move(overflow->message), operation.address});

  ++messages_sent_;
  changed_queue_.reset();
  if (attempt.record != nullptr) {
    attempt.record->message_number = messages_sent_;
    attempt.record->dropped = dropped;
  }
  if (dropped) return true;
  target.queue.push_back({operation.event, std::move(operation.payload), messages_sent_});
  if (!target.is_ready && is_waiting(*code_, receiver) &&
      accepts(*code_, receiver, operation.event))
    set_ready(number, true);
  longest_queue_ = std::max(longest_queue_, target.queue.size());
  changed_queue_ = number;
  last_message_ = messages_sent_;
  return true;
}

// False, with nothing changed, if a monitor fails an assumption.
bool Execution::System::notify(const Attempt& attempt, const MachineState& sender,
                               const Operation& operation) {
  StepRecord* const record = attempt.record;
  const bool on_copy = code_->has_assumptions || record != nullptr;
  Watchers moved;
  for (const std::uint32_t root : machine_of(*code_, sender).watchers) {
    if (!code_->observes(root, operation.event)) continue;
    LocalState& current = processes_[root].state;
    if (!is_waiting(*code_, *current) || !accepts(*code_, *current, operation.event)) return false;
    LocalState& state = on_copy ? moved.emplace_back(root, current).second : current;
    print_to(record != nullptr ? &record->others.emplace_back() : nullptr);
    moved_monitors_ = true;
    const bool was_hot = heat_of(*code_, *state) == engine::Heat::Hot;
    stepper_.receive(state, operation.event, operation.payload);
    if (!was_hot || stepper_.least_heat() != engine::Heat::Hot)
      processes_[root].cool_at = steps_ + 1;
    if (state->condition == Condition::Stuck) return false;
    if (record != nullptr) describe_effect(*code_, &*current, *state, record->others.back());
    if (!on_copy) refresh(root);
  }
  for (auto& [root, state] : moved) {
    processes_[root].state = std::move(state);
    refresh(root);
  }
  return true;
}

void Execution::System::create(const Attempt& attempt, const MachineState& creator,
                               Operation& operation) {
  Effect* const effect =
      attempt.record != nullptr ? &attempt.record->others.emplace_back() : nullptr;
  print_to(effect);
  add(stepper_.start(*operation.target, std::move(operation.payload)));
  if (effect != nullptr) describe_effect(*code_, nullptr, *processes_.back().state, *effect);
  if (processes_.size() > kMaxMachines) {
    report(creator,
           {ErrorKind::Limit, "more than " + std::to_string(kMaxMachines) + " machines are created",
            operation.address});
  }
}

void Execution::System::record_operation(const Operation& operation, StepRecord& record) const {
  record.place = code_->place(code_->instructions[operation.address].position);
  record.payload = show_payload(*code_, operation.payload);
  if (operation.target != nullptr) record.target = operation.target->name;
  if (operation.op == Op::Create || operation.op == Op::Halt) {
    record.action = operation.op == Op::Create ? Action::Create : Action::Halt;
  } else {
    record.action = operation.op == Op::Send   ? Action::Send
                    : operation.op == Op::Show ? Action::Observe
                                               : Action::Announce;
    record.event = code_->events[operation.event].name;
  }
}

void Execution::System::print_to(Effect* effect) {
  stepper_.interpreter().print_to(effect != nullptr ? &effect->output : nullptr);
}

void Execution::System::add(LocalState state) {
  numbers_.resize(identities_.size());
  numbers_[state->self->id] = processes_.size();
  processes_.emplace_back().state = std::move(state);
  refresh(processes_.size() - 1);
}

void Execution::System::refresh(std::size_t machine) {
  const Process& process = processes_[machine];
  const MachineState& state = *process.state;
  if (state.condition == Condition::Failed) report(state, state.failure);
  set_ready(machine, state.condition == Condition::Alive &&
                         (!is_waiting(*code_, state) || has_null_step(*code_, state) ||
                          next_message(*code_, state, process.queue)));
}

void Execution::System::set_ready(std::size_t machine, bool is_ready) {
  if (std::exchange(processes_[machine].is_ready, is_ready) == is_ready) return;
  const auto place = std::lower_bound(ready_.begin(), ready_.end(), machine);
  if (is_ready) {
    ready_.insert(place, machine);
  } else {
    ready_.erase(place);
  }
}

// The first bug of a step stands, and any bug comes before a limit.
void Execution::System::report(const MachineState& state, const Failure& failure) {
  if (error_ && (error_->kind != ErrorKind::Limit || failure.kind == ErrorKind::Limit)) return;
  error_ = {failure.kind, failure.message, state.self->name, show_states(*code_, state),
            code_->place(code_->instructions[failure.address].position)};
}

void Execution::System::find_enabled() {
  are_all_ready_enabled_ = !error_ && !mid_block_ && !code_->has_assumptions && !ready_.empty();
  enabled_.clear();
  if (error_ || are_all_ready_enabled_) return;
  for (const std::size_t machine : ready_) {
    if (!processes_[machine].is_blocked && mid_block_.value_or(machine) == machine)
      enabled_.push_back(machine);
  }
  if (!enabled_.empty()) return;
  // A run that an assumption has cut off has not ended.
  const bool cut_off = std::any_of(processes_.begin(), processes_.end(), [](const Process& one) {
    return one.is_ready || one.state->condition == Condition::Stuck;
  });
  if (cut_off) return;
  for (const Op resting : {Op::Receive, Op::Wait}) {
    for (const Process& process : processes_) {
      if (next_op(*code_, *process.state) == resting && must_not_end(*code_, *process.state)) {
        return report(*process.state, unfinished(*code_, *process.state));
      }
    }
  }
}

}  // namespace plateau::frontend
