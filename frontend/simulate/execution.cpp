#include "frontend/simulate/execution.h"

#include <algorithm>

#include "frontend/simulate/system.h"

namespace plateau::frontend {
namespace {

struct ScheduleMisfit {
  std::string reason;
};

std::string why_not_ready(const Code& code, const Process& process) {
  const MachineSnapshot machine = take_snapshot(code, process);
  if (machine.is_monitor) return machine.name + " is a spec, which takes no steps";
  if (process.state->condition == Condition::Halted) return machine.name + " has halted";
  if (process.state->condition == Condition::Stuck)
    return machine.name + " has failed an assumption";
  return machine.name + " waits in state " + machine.state + " with nothing that it can dequeue";
}

}  // namespace

Execution::Execution(std::shared_ptr<const Code> code, ExecutionOptions options)
    : system_(std::make_unique<System>(std::move(code), options)) {}
Execution::Execution(Execution&&) noexcept = default;
Execution& Execution::operator=(Execution&&) noexcept = default;
Execution::~Execution() = default;

void Execution::restart() {
  system_->restart();
}

const std::vector<std::size_t>& Execution::enabled() const {
  return system_->enabled();
}

StepResult Execution::step(std::size_t machine, const Chooser& choose, StepRecord* record) {
  return system_->step({machine, choose, record});
}

std::optional<std::string> Execution::follow(const ScheduledStep& step, StepRecord* record) {
  if (error()) return "the run has already ended in an error";
  const std::optional<std::size_t> machine = find_machine(step.machine);
  if (!machine) return "there is no machine " + step.machine;
  const Process& process = system_->processes()[*machine];
  if (!process.is_ready) return why_not_ready(system_->code(), process);

  if (mid_block().value_or(*machine) != *machine)
    return machine_name(*mid_block()) + " has yet to finish its atomic block";
  std::size_t used = 0;
  const auto misfit = [&](const std::string& what) { return ScheduleMisfit{step.machine + what}; };
  const std::string given = std::to_string(step.choices.size());
  const Chooser choose = [&](std::uint32_t width) {
    if (used == step.choices.size())
      throw misfit(" makes more choices than the " + given + " given");
    if (step.choices[used] >= width) {
      throw misfit(" cannot take alternative " + std::to_string(step.choices[used]) +
                   " of a choice among " + std::to_string(width));
    }
    return step.choices[used++];
  };
  // A loop may be seen to close before all the choices that were recorded for it are made.
  const auto confirm = [&](const MachineState& state) {
    if (used < step.choices.size() && state.condition != Condition::Failed) {
      throw misfit(" makes " + std::to_string(used) + " choices, not the " + given + " given");
    }
  };
  try {
    if (system_->step({*machine, choose, record, confirm}) == StepResult::Taken)
      return std::nullopt;
    return step.machine + " is stopped by an assumption";
  } catch (ScheduleMisfit& thrown) {
    return std::move(thrown.reason);
  }
}

const std::optional<RunError>& Execution::error() const {
  return system_->error();
}

std::optional<std::size_t> Execution::mid_block() const {
  return system_->mid_block();
}

std::optional<std::uint64_t> Execution::hot_for(std::size_t machine) const {
  const Process& monitor = process(machine);
  if (!is_monitor(machine) || heat_of(system_->code(), *monitor.state) != engine::Heat::Hot)
    return std::nullopt;
  return system_->steps() - std::min(system_->steps(), monitor.cool_at);
}

void Execution::save(std::size_t machine, std::string& bytes) {
  system_->save(machine, bytes);
}

void Execution::load(std::span<const std::string_view> machines) {
  system_->load(machines);
}

Position Execution::place_of_choice() const {
  return system_->code().instructions[system_->choice()].position;
}

const Process& Execution::process(std::size_t machine) const {
  return system_->processes()[machine];
}

const Identities& Execution::identities() const {
  return system_->identities();
}

std::size_t Execution::machine_count() const {
  return system_->processes().size();
}

const std::string& Execution::machine_name(std::size_t machine) const {
  return system_->processes()[machine].state->self->name;
}

const std::string& Execution::machine_type(std::size_t machine) const {
  return machine_of(system_->code(), *system_->processes()[machine].state).type;
}

bool Execution::is_monitor(std::size_t machine) const {
  return machine_of(system_->code(), *system_->processes()[machine].state).is_monitor;
}

std::optional<std::size_t> Execution::find_machine(std::string_view name) const {
  for (std::size_t machine = 0; machine < machine_count(); ++machine) {
    if (machine_name(machine) == name) return machine;
  }
  return std::nullopt;
}

std::optional<std::size_t> Execution::find_machine(std::uint32_t id) const {
  return system_->find_machine(id);
}

std::vector<std::string_view> Execution::queued_events(std::size_t machine) const {
  std::vector<std::string_view> names;
  for (const QueuedMessage& message : system_->processes()[machine].queue) {
    names.emplace_back(system_->code().events[message.event].name);
  }
  return names;
}

std::optional<std::size_t> Execution::changed_queue() const {
  return system_->changed_queue();
}

std::uint64_t Execution::last_message() const {
  return system_->last_message();
}

bool Execution::moved_monitors() const {
  return system_->moved_monitors();
}

std::size_t Execution::longest_queue() const {
  return system_->longest_queue();
}

std::uint64_t Execution::work() const {
  return system_->stepper().work();
}

std::uint64_t Execution::effort() const {
  return system_->stepper().effort();
}

std::uint64_t Execution::cached_bytes() const {
  const StepCache* const cache = system_->stepper().cache();
  return cache != nullptr ? cache->bytes() : 0;
}

std::vector<Effect> Execution::start_effects() const {
  return system_->start_effects();
}

MachineSnapshot Execution::snapshot(std::size_t machine) const {
  return take_snapshot(system_->code(), system_->processes()[machine]);
}

Snapshot Execution::snapshot() const {
  Snapshot machines;
  for (std::size_t machine = 0; machine < machine_count(); ++machine) {
    machines.push_back(snapshot(machine));
  }
  return machines;
}

}  // namespace plateau::frontend
