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
constexpr int kSelf = 8;
constexpr int kMember = 9;     // The reference that a walk of the group has come to.
constexpr int kAsker = 10;     // The reference in the running handler's tuple.
constexpr int kPayload = 11;   // The running handler's parameter, or the integer in its tuple.
constexpr int kItem = 12;      // The integer that a walk of a bag has come to.
constexpr int kBags = 13;      // Two collections of integers.
constexpr int kGroup = 15;     // A collection of references.
constexpr int kUnwalked = 16;  // In a walk: what is left of the collection, + 1.
constexpr int kOutgoing = 17;  // The payload of the send under way.
constexpr int kVariables = 18;

constexpr int kMaxMachines = 4;
constexpr int kMaxMonitors = 3;

// A map's keys are from 0 to 2, and its values 0 or 1.
enum class Collection : std::uint8_t { None, Set, Map, Sequence };

// Events are indexes into Program::events, or one of these.
constexpr int kHaltEvent = 14;
constexpr int kNullEvent = 15;

struct Expression {
  enum Kind : std::uint8_t {
    Constant,
    Variable,
    Choose,     // Any value below the number.
    Successor,  // (variable + 1) % number
    Quotient,   // number / variable
    Sum,        // (variable + the item) % number
    // The rest take a collection.
    Empty,
    Cast,        // It, by way of `any`.
    Size,        // Modulo the number.
    First,       // Its first element or key.
    FirstValue,  // Of a map.
    Pick,        // Any element or key.
  };
  Kind kind = Constant;
  int variable = 0;
  int number = 0;
};

struct Condition {
  enum Kind : std::uint8_t {
    False,
    Coin,
    Equal,  // To the number. With 0, a reference is null and a collection is empty.
    NotEqual,
    Contains,  // The number.
    Same,      // As the variable of that number.
  };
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
  int variable = kPayload;  // Takes the payload. If not kPayload, kPeer takes a tuple's reference.
  Block body;
};

struct Statement {
  enum Kind : std::uint8_t {
    Send,      // event and value, to variable
    Announce,  // event and value
    Create,    // a machine of type index, kept in variable
    Halt,
    Receive,  // cases
    // The rest are local.
    Assign,   // value to variable
    Assert,   // condition
    Assume,   // condition
    If,       // condition, body and otherwise
    While,    // condition and body
    Goto,     // state index
    Insert,   // value into variable, unless that has three elements; in a map, with `second`
    Remove,   // value from variable; from a sequence, its first element if it has one
    ForEach,  // body, for the elements or keys that variable has at first; walks do not nest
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
  Expression second;               // The reference in a tuple, or the value for a map's key.
  bool through_interface = false;  // Of a creation.
};

struct Limit {
  PartId id = 0;
  int most = 0;
  bool asserted = false;
};

struct Event {
  enum Payload : std::uint8_t { None, Integer, Reference, Tuple, Bag };
  Payload payload = None;
  std::optional<Limit> limit;
};

struct State {
  Block entry;
  std::vector<Handler> handlers;  // One for each event that the machine can get, and perhaps null.
  std::optional<PartId> hot;
  bool is_cold = false;
};

struct Machine {
  std::vector<State> states;  // It starts in the first.
  std::optional<Limit> limit;
  std::vector<int> observes;  // Empty unless it is a monitor.
  int watched_bindings = 0;   // A monitor is attached to the first so many of Program::bindings.

  bool is_monitor() const { return !observes.empty(); }
};

// A type of machine in a module: under its own name, or bound to an interface.
struct Binding {
  bool operator==(const Binding&) const = default;

  int type = 0;
  bool through_interface = false;
};

// A new machine gets a copy of its creator's references, among which is the creator itself.
struct Program {
  std::vector<Event> events;
  std::vector<Machine> machines;  // Main is the first, and monitors are last.
  PartId parts = 0;               // Every id is below this.
  Collection bags = Collection::None;
  Collection group = Collection::None;
  std::vector<Binding> bindings;  // With none there is no test, and monitors watch every machine.

  Collection collection_in(int variable) const { return variable == kGroup ? group : bags; }

  Event::Payload payload_of(int event) const {
    return event < kHaltEvent ? events[event].payload : Event::None;
  }
};

// Drops a statement, limit, `case` or hot mark, or makes a state ignore a handler's event.
// False if there is nothing to change.
bool remove_part(Program& program, PartId id);

}  // namespace plateau::reference
