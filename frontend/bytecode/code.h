// One test, compiled. Each machine has its own copy of the functions that it calls, and each entry,
// exit and handler is reached through a small function of its own, its driver.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/budget.h"
#include "frontend/bytecode/error.h"
#include "frontend/bytecode/instruction.h"
#include "frontend/bytecode/slot_set.h"
#include "frontend/typed_tree/program.h"
#include "frontend/value/value.h"

namespace plateau::frontend {

struct FunctionCode {
  std::string name;
  std::uint32_t machine = 0;
  std::optional<StateIndex> state;  // Set for a driver.
  Address entry = 0;
  std::uint32_t local_count = 0;  // With the temporaries.
  std::vector<Variable> named_locals;
  bool is_transition = false;  // The driver of `on E goto S`.
};

struct HandlerCode {
  EventIndex event = 0;
  HandlerKind kind = HandlerKind::Ignore;
  std::uint32_t driver = 0;  // Takes the payload. Not for Defer and Ignore.
  Position position;

  bool has_driver() const { return kind != HandlerKind::Defer && kind != HandlerKind::Ignore; }
};

struct StateCode {
  std::string name;
  Position position;
  bool is_hot = false;
  bool is_cold = false;
  std::vector<HandlerCode> handlers;  // Sorted by event.
  // Drivers.
  std::uint32_t entry = 0;  // Takes the payload.
  std::optional<std::uint32_t> exit;
  std::uint32_t unhandled = 0;  // Takes the event and its payload.
  std::uint32_t wait = 0;

  const HandlerCode* handler(EventIndex event) const;
};

// A spec, or a machine as it is bound to one interface.
struct MachineCode {
  std::string type;
  std::string label;  // Begins its instances' names. No other has the same.
  Position position;
  bool is_monitor = false;
  std::vector<Variable> variables;
  std::vector<Value> initial_values;
  std::vector<StateCode> states;
  StateIndex start = 0;
  Value default_payload;  // For the start state, if nobody creates the machine.
  std::optional<DeclaredLimit> queue_limit;
  // Indexes into Code::event_sets.
  std::uint32_t receives = 0;  // Through `this`. For a monitor, what it observes.
  std::uint32_t offers = 0;    // Through the result of `new`.
  std::uint32_t sends = 0;
  std::vector<std::uint32_t> watchers;  // Indexes into Code::roots, of monitors.
  bool assumes = false;
  bool pushes = false;
  bool has_null_steps = false;
};

struct ReceiveTarget {
  EventIndex event = 0;
  Address target = 0;
};

// What the passes have learnt about the moment just before one instruction.
struct Facts {
  SlotSet live_variables;
  SlotSet live_locals;
  bool may_send = false;  // Itself, or through a machine that it creates.
  bool may_create = false;
  std::uint32_t heeded = 0;      // Of Code::ignorable: the events that it may yet take and act on.
  bool may_be_observed = false;  // Before the machine next sends, creates, waits or halts.
  bool may_starve_others = false;  // An announcement that counts as observed, since it may recur.
};

struct Code {
  std::vector<Instruction> instructions;
  std::vector<Facts> facts;  // One for each instruction.
  std::vector<FunctionCode> functions;
  std::vector<MachineCode> machines;
  std::vector<std::uint32_t> roots;  // The machines at the start: the main one, then the monitors.
  std::vector<std::vector<ReceiveTarget>> receives;

  std::vector<Value> constants;  // These and all other values here are borrowed from the next.
  std::shared_ptr<const std::vector<Value>> constant_owners;

  Dialect dialect = Dialect::Current;
  std::vector<std::string> files;
  TypeTable types;
  std::vector<std::string> type_names;   // Only of the types that a run-time check names.
  std::vector<std::uint32_t> type_tags;  // The tag of each type's values.
  std::vector<bool> loose_types;         // Tuples of which a field may be a Misfit.
  std::vector<bool>
      loose_events;  // Those whose payload may be one. A Cast takes it from the message.
  std::vector<Enum> enums;
  std::vector<Event> events;
  std::vector<std::vector<std::string>> field_names;  // The first is for tuples without names.
  std::vector<EventSet> event_sets;                   // The first holds every event.
  // By event: a bit of its own for the first few that some state ignores, and else 0.
  std::vector<std::uint32_t> ignorable;
  bool has_hot_states = false;   // In a monitor.
  bool has_assumptions = false;  // Statements or counts.
  bool has_loose_payloads = false;

  // The same instructions at the same addresses, without those that decide nothing. Null if this
  // is that code. Two states that agree on what is live there have the same future.
  std::shared_ptr<const Code> reduced;

  std::vector<std::string> techniques;  // Those that have changed this code.

  bool is_reduced() const { return reduced == nullptr; }
  const Code& essence() const { return reduced ? *reduced : *this; }
  const MachineCode& machine_at(Address address) const {
    return machines[functions[instructions[address].function].machine];
  }
  bool permits(std::uint32_t event_set, EventIndex event) const;
  bool observes(std::uint32_t root, EventIndex event) const {
    return permits(machines[roots[root]].receives, event);
  }
  // Whether a spec sees the event from this machine. With no event, whether one may see any.
  bool is_observed(const MachineCode& sender, std::optional<EventIndex> event) const;
  std::optional<EventIndex> constant_event(Operand operand) const;
  Place place(Position position) const;
};

// Asks the budget first: code can take hundreds of megabytes.
Code copy_of(const Code& code, engine::Budget& budget);

}  // namespace plateau::frontend
