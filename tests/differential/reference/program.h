// A random program, in a form that is easy both to print as P and to run.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace plateau::reference {

// Names a statement, handler, limit or hot state, so that it can be blamed and removed.
using PartId = int;

// Every machine has the same variables. A reference holds 0 for null, or an instance's number + 1.
constexpr int kData = 0;        // Two integers from 0 to 2.
constexpr int kCounter = 2;     // An integer from 0 to 7.
constexpr int kReferences = 3;  // One reference for each type of machine.
constexpr int kPeer = 7;        // A reference that came in a message.
constexpr int kPayload = 8;     // The parameter of the running handler.
constexpr int kVariables = 9;

constexpr int kMaxMachines = 4;
constexpr int kMaxMonitors = 2;

// Events are indexes into Program::events, or one of these.
constexpr int kHaltEvent = 14;
constexpr int kNullEvent = 15;

struct Expression {
  enum Kind : std::uint8_t {
    Constant,
    Variable,
    This,
    Choose,     // Any value below the number.
    Successor,  // (variable + 1) % number
    Quotient,   // number / variable
  };
  Kind kind = Constant;
  int variable = 0;
  int number = 0;
};

struct Condition {
  enum Kind : std::uint8_t { False, Coin, Equal, NotEqual };
  Kind kind = False;
  int variable = 0;
  int number = 0;
};

struct Statement;
using Block = std::vector<Statement>;

struct Handler {
  enum Action : std::uint8_t { Do, Ignore, Defer, Unhandled };
  PartId id = 0;
  int event = 0;
  Action action = Do;
  int variable = kPayload;  // Takes the payload.
  Block body;
};

struct Statement {
  enum Kind : std::uint8_t {
    Send,      // event and value, to variable
    Announce,  // event and value
    Create,    // a machine of type index, kept in variable
    Halt,
    Receive,  // cases
    Assign,   // value to variable
    Assert,   // condition
    Assume,   // condition
    If,       // condition, body and otherwise
    While,    // condition and body
    Goto,     // state index
  };
  Kind kind = Halt;
  PartId id = 0;
  int variable = 0;
  int event = 0;
  int index = 0;
  Expression value;
  Condition condition;
  Block body;
  Block otherwise;
  std::vector<Handler> cases;
};

struct Limit {
  PartId id = 0;
  int most = 0;
  bool asserted = false;
};

struct Event {
  enum Payload : std::uint8_t { None, Integer, Reference };
  Payload payload = None;
  std::optional<Limit> limit;
};

struct State {
  Block entry;
  std::vector<Handler> handlers;  // One for each event that the machine can get, and perhaps null.
  std::optional<PartId> hot;
};

struct Machine {
  std::vector<State> states;  // It starts in the first.
  std::optional<Limit> limit;
  std::vector<int> observes;  // Empty unless it is a monitor.

  bool is_monitor() const { return !observes.empty(); }
};

// A new machine gets a copy of its creator's references, among which is the creator itself.
struct Program {
  std::vector<Event> events;
  std::vector<Machine> machines;  // Main is the first, and monitors are last.
  PartId parts = 0;               // Every id is below this.

  Event::Payload payload_of(int event) const {
    return event < kHaltEvent ? events[event].payload : Event::None;
  }
};

// Drops a statement, limit, `case` or hot mark, or makes a state ignore a handler's event.
// False if there is nothing to change.
bool remove_part(Program& program, PartId id);

}  // namespace plateau::reference
