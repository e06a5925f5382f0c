// A P program that has passed every static check, with all names resolved and all types known.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source/position.h"
#include "frontend/source/sources.h"
#include "frontend/typed_tree/body.h"
#include "frontend/typed_tree/dialect.h"
#include "frontend/typed_tree/indexes.h"
#include "frontend/typed_tree/test.h"
#include "frontend/typed_tree/types.h"

namespace plateau::frontend {

// `assert N` or `assume N` on an event or a machine.
struct DeclaredLimit {
  std::uint32_t most = 0;
  bool asserted = false;
};

// Sorted. Nothing stands for every event.
using EventSet = std::optional<std::vector<EventIndex>>;

struct Event {
  std::string name;
  Position position;
  TypeIndex payload = kNullType;
  std::optional<DeclaredLimit> limit;
};

struct EnumElement {
  std::string name;
  std::int64_t value = 0;
};

struct Enum {
  std::string name;
  Position position;
  std::vector<EnumElement> elements;  // As declared; never empty.
};

struct ForeignType {
  std::string name;
  Position position;
};

struct Interface {
  std::string name;
  Position position;
  TypeIndex payload = kNullType;
  EventSet receives;
  std::optional<MachineIndex> machine;  // Set if this is the interface a machine's name stands for.
};

struct Variable {
  std::string name;
  Position position;
  TypeIndex type = kNullType;
};

// A word that only PVerifier reads, in code that would run.
struct ProofUse {
  std::string word;
  Position position;
};

struct Function {
  std::string name;  // An anonymous handler is named for its place, such as "Init.entry".
  Position position;
  std::optional<MachineIndex> owner;  // Nothing for a global function.
  std::uint32_t parameter_count = 0;  // A handler has at most one: the payload.
  std::vector<Variable> locals;       // The parameters come first.
  TypeIndex result = kNullType;
  bool is_anonymous = false;
  bool is_foreign = false;                      // It has no body. No runnable test reaches it.
  std::vector<InterfaceIndex> foreign_creates;  // What a foreign function says it creates.
  Stmt body;
  bool is_pure = false;  // Foreign, and declared for PVerifier.
  bool is_stub = false;
  std::optional<ProofUse> proof_use;  // No runnable test reaches a function that has one.
};

enum class HandlerKind : std::uint8_t { Defer, Ignore, Do, Goto, Push };

struct Handler {
  EventIndex event = 0;
  HandlerKind kind = HandlerKind::Ignore;
  std::optional<FunctionIndex> function;  // Do; Goto if it has `with`.
  StateIndex target = 0;                  // Goto, Push.
  Position position;
};

enum class Temperature : std::uint8_t { Warm, Hot, Cold };

struct State {
  std::string name;  // "Group.State" within a group of P 1.
  Position position;
  Temperature temperature = Temperature::Warm;
  std::optional<FunctionIndex> entry;
  std::optional<FunctionIndex> exit;
  std::vector<Handler> handlers;  // Sorted by event; at most one for each.
};

struct Machine {
  std::string name;
  Position position;
  bool is_spec = false;
  // A spec that marks coverage. It is part of every test, and none of its states counts as hot.
  bool is_scenario = false;
  std::vector<EventIndex> observes;  // Sorted. Specs only.
  InterfaceIndex interface = 0;      // The one of the same name. Not for specs.
  EventSet receives;
  EventSet sends;
  std::optional<DeclaredLimit> queue_limit;
  std::vector<Variable> variables;
  std::vector<State> states;
  StateIndex start = 0;
};

struct Program {
  Sources sources;
  std::vector<Diagnostic> warnings;  // And notes.
  Dialect dialect = Dialect::Current;
  bool dialect_was_chosen = false;
  std::optional<DialectClue> p1_clue;
  std::vector<Stub> type_stubs;
  std::shared_ptr<const std::string> stub_skeleton;
  TypeTable types;
  std::vector<Enum> enums;
  std::vector<ForeignType> foreign_types;
  std::vector<Event> events;  // Begins with kNullEvent and kHaltEvent.
  std::vector<Interface> interfaces;
  std::vector<Machine> machines;
  std::vector<Function> functions;
  std::vector<Variable> params;
  std::vector<Test> tests;  // As declared. See select_tests.
};

// The type as P writes it, cut short if it is very long.
std::string type_name(const Program& program, TypeIndex type);

}  // namespace plateau::frontend
