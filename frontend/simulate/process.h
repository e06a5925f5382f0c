// One machine or monitor of a running system, with its queue.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "frontend/interpret/identities.h"
#include "frontend/interpret/machine_state.h"
#include "frontend/simulate/record.h"

namespace plateau::frontend {

struct QueuedMessage {
  EventIndex event = 0;
  Value payload;
  std::uint64_t number = 0;
};

using MessageQueue = std::deque<QueuedMessage>;

struct Process {
  MachineState state;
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

// Its state and its queue. Messages lose their numbers.
void put_process(std::string& out, const Code& code, const Process& process);
void read_process(std::string_view bytes, const Code& code, const Identities& identities,
                  Process& process);

MachineSnapshot take_snapshot(const Code& code, const Process& process);

// Fills in all but the output. There is no state before for a machine that has just started.
void describe_effect(const Code& code, const MachineState* before, const MachineState& after,
                     Effect& effect);

}  // namespace plateau::frontend
