// The machines of an Execution, and the rules by which they step.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "frontend/simulate/execution.h"
#include "frontend/simulate/process.h"
#include "frontend/simulate/stepper.h"

namespace plateau::frontend {

class Execution::System {
 public:
  // A step is tried on a copy, and can be called off, if it may be disabled or is to be recorded.
  struct Attempt {
    std::size_t machine = 0;
    const Chooser& choose;
    StepRecord* record = nullptr;
    // Set when following a schedule: called once the choosing is over. Either may throw.
    std::function<void(const MachineState&)> confirm;
  };

  System(std::shared_ptr<const Code> code, ExecutionOptions options);

  void restart();
  void save(std::size_t machine, std::string& bytes);
  void load(std::span<const std::string_view> machines);
  StepResult step(const Attempt& attempt);

  const Code& code() const { return *code_; }
  const std::vector<Process>& processes() const { return processes_; }
  const std::vector<std::size_t>& enabled() const {
    return are_all_ready_enabled_ ? ready_ : enabled_;
  }
  bool moved_monitors() const { return moved_monitors_; }
  Address choice() const { return choice_; }
  const std::optional<RunError>& error() const { return error_; }
  std::optional<std::size_t> changed_queue() const { return changed_queue_; }
  std::optional<std::size_t> mid_block() const { return mid_block_; }
  const Identities& identities() const { return identities_; }
  std::uint64_t steps() const { return steps_; }
  std::size_t longest_queue() const { return longest_queue_; }
  std::uint64_t last_message() const { return changed_queue_ ? last_message_ : 0; }
  const Stepper& stepper() const { return stepper_; }
  std::optional<std::size_t> find_machine(std::uint32_t id) const;
  std::vector<Effect> start_effects();

 private:
  using Watchers = std::vector<std::pair<std::size_t, LocalState>>;

  void dequeue(const Attempt& attempt, LocalState& state);
  std::size_t make_choices(const Attempt& attempt, LocalState& state);
  bool operate(const Attempt& attempt, LocalState& state, bool began_mid_block);
  bool deliver(const Attempt& attempt, const MachineState& sender, Operation& operation);
  bool notify(const Attempt& attempt, const MachineState& sender, const Operation& operation);
  void create(const Attempt& attempt, const MachineState& creator, Operation& operation);
  void record_operation(const Operation& operation, StepRecord& record) const;
  void print_to(Effect* effect);

  void add(LocalState state);
  void refresh(std::size_t machine);
  void set_ready(std::size_t machine, bool is_ready);
  void report(const MachineState& state, const Failure& failure);
  void find_enabled();

  std::shared_ptr<const Code> code_;
  ExecutionOptions options_;
  Identities identities_;
  Stepper stepper_;
  std::vector<Process> processes_;
  std::vector<std::size_t> numbers_;  // Of the processes, by Identity::id.
  std::vector<std::size_t> ready_;    // Ascending.
  bool are_all_ready_enabled_ = false;
  std::vector<std::size_t> enabled_;  // If not.
  Address choice_ = 0;
  bool moved_monitors_ = false;
  std::optional<RunError> error_;
  std::optional<std::size_t> changed_queue_;
  std::optional<std::size_t> mid_block_;
  std::size_t longest_queue_ = 0;
  std::uint64_t messages_sent_ = 0;
  std::uint64_t last_message_ = 0;
  std::uint64_t steps_ = 0;
  std::vector<QueuedMessage> saved_messages_;
  absl::flat_hash_map<StepInput, std::size_t> places_of_saved_;
};

}  // namespace plateau::frontend
