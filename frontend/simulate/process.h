// One machine or monitor of a running system, with its queue.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "frontend/interpret/machine_state.h"
#include "frontend/simulate/message_queue.h"
#include "frontend/simulate/record.h"
#include "frontend/simulate/step_cache.h"

namespace plateau::frontend {

// A machine's state: its own, or one of a StepCache.
class LocalState {
 public:
  LocalState() = default;
  explicit LocalState(CachedState& cached) : cached_(&cached) {}

  const MachineState& operator*() const { return cached_ != nullptr ? cached_->state : own_; }
  const MachineState* operator->() const { return &**this; }
  // For what takes a mutable state only to read it.
  MachineState& lend() { return cached_ != nullptr ? cached_->state : own_; }
  MachineState& edit() {
    if (cached_ != nullptr) own_ = std::exchange(cached_, nullptr)->state;
    return own_;
  }
  const CachedState* cached() const { return cached_; }

 private:
  friend class Stepper;

  CachedState* cached_ = nullptr;
  MachineState own_;
};

struct Process {
  LocalState state;
  MessageQueue queue;
  std::uint64_t cool_at = 0;  // A monitor: the last step in which it was not hot.
  bool is_ready = false;      // It runs, or waits and can dequeue or take a null step.
  bool is_blocked = false;    // Its one step was found disabled, and nobody has moved since.
};

// Where in the queue of a waiting machine its next message is.
std::optional<std::size_t> next_message(const Code& code, const MachineState& state,
                                        const MessageQueue& queue);

// The declared count, if any, that one more such event would exceed. Assumed ones come first.
struct Overflow {
  bool asserted = false;
  std::string message;
};
std::optional<Overflow> find_overflow(const Code& code, const Identity& owner,
                                      const MessageQueue& queue, EventIndex event);

MachineSnapshot take_snapshot(const Code& code, const Process& process);

// Fills in all but the output. There is no state before for a machine that has just started.
void describe_effect(const Code& code, const MachineState* before, const MachineState& after,
                     Effect& effect);

}  // namespace plateau::frontend
