// One run of the whole system, with unbounded queues and no reduction; by default with no cache.
// Its steps are those of ProgramModel, so a path found there can be followed here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/budget.h"
#include "frontend/bytecode/error.h"
#include "frontend/simulate/record.h"
#include "frontend/simulate/schedule.h"
#include "frontend/source/position.h"

namespace plateau::frontend {

struct Code;
struct Process;
class Identities;
class Trail;
class ValueRules;

// See stepper.h.
struct Caching {
  std::int64_t advance = 0;      // On each account.
  std::uint64_t most_bytes = 0;  // A restart empties a cache that has more.
};
constexpr Caching kCacheEverything{INT64_MAX / 2, UINT64_MAX};

struct ExecutionOptions {
  // A step that comes back to a choice it has made, with nothing changed, is an error.
  bool fail_on_spin = false;
  // Polled in long local code; a step that throws OutOfBudget leaves only restart() usable.
  const engine::Budget* budget = nullptr;
  Trail* trail = nullptr;       // Gets the marks of the steps taken since the last restart.
  ValueRules* rules = nullptr;  // For reduced code, with no caching.
  // With it, records and snapshots lack what is printed, and show dead variables wrongly.
  std::optional<Caching> caching;
};

// Answers with a number below the width, which is at least 1.
using Chooser = std::function<std::uint32_t(std::uint32_t width)>;

enum class StepResult : std::uint8_t {
  Taken,
  // These choices lead to a failed `assume` or to a send past an assumed count. Nothing has
  // changed. If it made no choice, the machine leaves enabled() until another one has moved.
  Disabled,
};

// For one thread at a time. Machines and monitors are numbered from 0 in order of creation.
class Execution {
 public:
  explicit Execution(std::shared_ptr<const Code> code, ExecutionOptions options = {});
  Execution(Execution&&) noexcept;
  Execution& operator=(Execution&&) noexcept;
  ~Execution();

  // Back to the start: the main machine and the monitors have run their deterministic start code.
  void restart();

  // The machines that may step, in ascending order. Empty once there is an error.
  // The reference is good until the next step.
  const std::vector<std::size_t>& enabled() const;

  // The machine that is in the middle of an atomic block, if any. No other is enabled.
  std::optional<std::size_t> mid_block() const;

  // The machine must be enabled. No string is built unless there is a record to fill or an error.
  StepResult step(std::size_t machine, const Chooser& choose, StepRecord* record = nullptr);

  // Takes a scheduled step, or says why it does not fit, in which case nothing has changed.
  std::optional<std::string> follow(const ScheduledStep& step, StepRecord* record = nullptr);

  // Set by the step (or the start) that fails or that ends the run in a deadlock or a hot state.
  // A step that meets one of Plateau's limits sets it too, to a kind that is no bug.
  const std::optional<RunError>& error() const;
  bool found_bug() const { return error() && error()->kind != ErrorKind::Limit; }

  std::size_t machine_count() const;
  const std::string& machine_name(std::size_t machine) const;
  const std::string& machine_type(std::size_t machine) const;
  bool is_monitor(std::size_t machine) const;
  std::optional<std::size_t> find_machine(std::string_view name) const;
  // An Identity::id stays the same over restarts.
  std::optional<std::size_t> find_machine(std::uint32_t id) const;

  // The names of the events in a machine's queue, oldest first.
  std::vector<std::string_view> queued_events(std::size_t machine) const;
  // The machine whose queue the last step changed, if any.
  std::optional<std::size_t> changed_queue() const;
  // The number of the message that the last step enqueued or dequeued, or 0.
  std::uint64_t last_message() const;
  // Whether the last step showed a message to a monitor.
  bool moved_monitors() const;
  // The most messages that any one queue has held: the bound that this run needs.
  std::size_t longest_queue() const;
  // For how many steps a monitor has been hot throughout. Nothing if it is not hot, or is no
  // monitor.
  std::optional<std::uint64_t> hot_for(std::size_t machine) const;
  // The instructions interpreted so far, over all restarts, or saved by the cache.
  std::uint64_t work() const;
  // In the same units, what it has really taken.
  std::uint64_t effort() const;
  std::uint64_t cached_bytes() const;

  // What the start code of the main machine and the monitors did.
  std::vector<Effect> start_effects() const;
  MachineSnapshot snapshot(std::size_t machine) const;
  Snapshot snapshot() const;

  // Appends all that is live in a machine and its queue. Only this Execution can read it, and only
  // one that caches everything can write it.
  void save(std::size_t machine, std::string& bytes);
  // Goes to a state that was no error, with one saved string for each machine. An empty one keeps
  // the machine as it is.
  void load(std::span<const std::string_view> machines);
  // Where the choice is that a Chooser is being asked about.
  Position place_of_choice() const;

  // For a search that goes on from here. The reference is good until the next step.
  const Process& process(std::size_t machine) const;
  const Identities& identities() const;

 private:
  class System;
  std::unique_ptr<System> system_;
};

}  // namespace plateau::frontend
