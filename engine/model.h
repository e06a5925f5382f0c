// The interface through which the engine asks for one machine's steps.
//
// A model is a set of queue automata, revealed lazily. The engine caches every answer, so each
// method must be a pure function of its arguments. Methods are called from many threads at once.
// Ids may differ between runs; nothing else may, not even the order of a list of steps.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace plateau::engine {

// All ids are below 2^31.
using MachineId = std::uint32_t;
using LocalId = std::uint32_t;    // One machine's whole state, apart from its queue.
using MessageId = std::uint32_t;  // An event with its payload.
using EventId = std::uint32_t;

// A declared maximum. A send past it is an error if asserted, and cannot happen if assumed.
struct CountLimit {
  std::uint32_t most = 0;
  bool asserted = false;
};

struct MachineInfo {
  // The creator's path, then the number of machines it had created before. Orders the machines.
  std::vector<std::uint32_t> path;
  std::string name;  // For people; no two machines share one.
  std::string type;  // What an invariant names.
  bool is_monitor = false;
  bool has_null_steps = false;  // False promises that no Waiting state of it has steps.
  std::optional<CountLimit> queue_limit;
  bool has_hot_states = false;
  bool may_assume = false;  // False promises that it never gets stuck, nor refuses as a monitor.
  bool gets_asserted_events =
      true;  // False promises that none with an asserted count is sent to it.
};

struct MessageInfo {
  EventId event = 0;
  std::optional<CountLimit> limit;  // On occurrences of the event in one queue.
  std::uint32_t ignorable = 0;      // The event's bit in LocalInfo::ignored, if it has one.
};

enum class Status : std::uint8_t {
  Running,    // Takes one of its steps. With none it has failed an assumption: stuck, but no error.
  Waiting,    // Dequeues the first message it accepts; with none, it may take one of its steps.
  Halted,     // Follows a Halt step. Does nothing.
  Failed,     // An error.
  OverLimit,  // The model cannot tell what happens next, so no proof is possible.
};

struct LocalInfo {
  Status status = Status::Running;
  bool must_not_end = false;  // It is an error if nothing more can happen in the whole system.
  bool may_send = true;       // False promises that this machine never sends again.
  bool is_mid_block =
      false;  // Only for a Running one: nobody else may move. Its steps are Local or Announce.
  std::uint32_t ignored = 0;  // Events that it will only ever ignore or defer, from here on.
};

// Of a monitor's state. One that is hot must not end, and must not stay hot for ever.
enum class Heat : std::uint8_t { Cold, Warm, Hot };

enum class StepKind : std::uint8_t {
  Local,
  Send,
  Announce,
  Create,
  Halt,  // Drops the machine's queue and all that is sent to it later.
};

// At most one operation that others can see, with the local code around it.
struct Step {
  StepKind kind = StepKind::Local;
  LocalId next = 0;
  MachineId target = 0;             // Send, Create.
  MessageId message = 0;            // Send, Announce.
  LocalId started = 0;              // Create: the first state of the target.
  std::vector<MachineId> monitors;  // Announce: these receive the message within the step.
};

// The steps of several local states, one list after another.
struct StepLists {
  struct List {
    std::size_t end = 0;  // Among the steps.
    std::uint64_t effort = 0;
  };

  std::vector<Step> steps;
  std::vector<List> lists;
};

// A question to Model::receive(), with room for the answer.
struct Receipt {
  LocalId from = 0;
  MessageId message = 0;
  std::optional<LocalId> next;
  std::uint64_t effort = 0;
};

struct Start {
  MachineId machine = 0;
  LocalId local = 0;
  std::vector<MessageId> queue;
};

// Messages that touch one part of a monitor's state, which the messages of other topics leave
// alone.
using Topic = std::vector<MessageId>;

class Model {
 public:
  virtual ~Model() = default;

  // The machines and monitors that exist at the start.
  virtual std::vector<Start> starts() = 0;

  virtual MachineInfo machine(MachineId id) = 0;
  virtual MessageInfo message(MessageId id) = 0;
  virtual LocalInfo local(LocalId id) = 0;

  // For a Running or Waiting machine. The steps of a Waiting one are all Local. Monitors have none.
  virtual std::vector<Step> steps(LocalId from) = 0;

  // The state after a Waiting machine dequeues the message, or nothing if it defers it.
  // A monitor that fails an assumption on the message answers nothing, which disables the step.
  virtual std::optional<LocalId> receive(LocalId from, MessageId message) = 0;

  // Splits messages into topics, for a monitor that begins in `start` and gets no others. One topic
  // is always right. None says that it must not be asked about orders that no run may have.
  virtual std::vector<Topic> topics(LocalId /*start*/, std::span<const MessageId> /*messages*/) {
    return {};
  }

  // What the calling thread has spent on answers so far, in units of about one cached transition.
  // An answer costs the same whenever it is asked for.
  virtual std::uint64_t effort_of_this_thread() const { return 0; }

  // As steps() and receive(), for a model that is quicker when it is asked several things at once.
  // The first fills empty lists for the first few states, at least one.
  virtual void steps_of_all(std::span<const LocalId> from, StepLists& found) {
    const std::uint64_t before = effort_of_this_thread();
    found.steps = steps(from.front());
    found.lists.push_back({found.steps.size(), effort_of_this_thread() - before});
  }
  virtual void receive_all(std::span<Receipt> receipts) {
    for (Receipt& receipt : receipts) {
      const std::uint64_t before = effort_of_this_thread();
      receipt.next = receive(receipt.from, receipt.message);
      receipt.effort = effort_of_this_thread() - before;
    }
  }

  // For a monitor that has hot states.
  virtual Heat heat(LocalId id) { return local(id).must_not_end ? Heat::Hot : Heat::Warm; }
  // The least heat of the states that it passes through or ends in, on a message that it accepts.
  virtual Heat least_heat(LocalId from, MessageId message) { return heat(*receive(from, message)); }

  // One line each, in the program's terms. That of a local state reads on from the machine's name;
  // a Failed or OverLimit one gives its place and cause.
  virtual std::string describe_local(LocalId id) = 0;
  virtual std::string describe_message(MessageId id) = 0;
  virtual std::string event_name(EventId id) = 0;
};

// One step of a run.
struct PathStep {
  MachineId machine = 0;
  LocalId from = 0;
  std::optional<std::size_t> step;  // An index into steps(from); nothing for a dequeue.
};

using Path = std::vector<PathStep>;

}  // namespace plateau::engine
