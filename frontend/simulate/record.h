// A run in the program's own terms. Values are spelt as in P source, with strings quoted; names,
// values and output may hold any bytes of the user's strings.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/bytecode/error.h"

namespace plateau::frontend {

enum class Action : std::uint8_t {
  Local,      // Choices that led to no operation.
  Dequeue,    // By a handler or a `receive`; also of an event that is unhandled.
  Ignore,     // A dequeue that drops the message.
  NullEvent,  // `on null` or `case null`.
  Send,
  Announce,
  Create,
  Halt,
  Observe,  // The specs see a message. A later Send of the same machine enqueues it.
};

// A stable word for stored formats: "local", "dequeue", "ignore", "null", "send", "announce",
// "create", "halt" or "observe".
std::string_view to_string(Action action);

struct ChoiceRecord {
  Place place;
  std::uint32_t index = 0;
  std::uint32_t width = 0;
  std::string value;
};

struct VariableChange {
  std::string name;
  std::string before;
  std::string after;
};

// What a step did to one machine or monitor.
struct Effect {
  std::string machine;
  std::string state_before;  // Empty if the step created it.
  std::string state_after;
  std::vector<VariableChange> changes;
  std::vector<std::string> output;  // One entry a `print`.
};

struct StepRecord {
  Action action = Action::Local;
  Effect actor;
  Place place;          // Of the operation; for a dequeue, of the handler.
  std::string event;    // Dequeue, Ignore, Send, Announce, Observe.
  std::string payload;  // Also for Create. Empty if there is none.
  std::string target;   // Send, Create, Observe.
  // Send, Dequeue, Ignore: the same number marks a message's send and its dequeue. Never 0 for
  // them.
  std::uint64_t message_number = 0;
  bool dropped = false;  // Send: the target had halted.
  std::vector<ChoiceRecord> choices;
  std::vector<Effect> others;  // The monitors that saw the message, or the created machine.
};

struct VariableSnapshot {
  std::string name;
  std::string value;
};

struct MessageSnapshot {
  std::string event;
  std::string payload;  // Empty if there is none.
};

struct MachineSnapshot {
  std::string name;
  std::string type;
  bool is_monitor = false;
  std::string state;  // Pushed states follow the ones below them: "Idle > Busy".
  // "running", "waiting", "receiving", "halted", "stuck" (on an assumption) or "failed".
  std::string status;
  std::vector<VariableSnapshot> variables;
  std::vector<MessageSnapshot> queue;
};

using Snapshot = std::vector<MachineSnapshot>;

}  // namespace plateau::frontend
