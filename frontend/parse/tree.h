// A program as it is written, before names and types are resolved. Points into the source text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/position.h"
#include "frontend/typed_tree/program.h"

namespace plateau::frontend::tree {

struct Name {
  std::string_view text;
  Position position;
};

using Names = std::vector<Name>;

struct Type {
  std::optional<TypeKind> kind;  // Nothing for a declared name.
  Name name;                     // The first token.
  std::vector<Type> elements;
  Names field_names;
};

// Kinds mean what they do in a checked program, except that Local is any name. The token of a
// String or Format is the text between the quotes; that of a Field, New or Call is what it names.
// A Default without a type is a condition that only PVerifier reads, such as `forall`.
struct Expr {
  ExprKind kind = ExprKind::Null;
  Name token;  // The operator, name or literal.
  Position start;
  std::uint32_t height = 1;
  double number = 0;  // Bool, Int, Float, and a Field named by its place.
  std::vector<Expr> operands;
  Names field_names;       // Tuple.
  std::vector<Type> type;  // One for Default, Cast and Convert.
};

struct Variable {
  Name name;
  std::uint32_t type = 0;  // Into Program::variable_types, as `var a, b: T` shares one.
};

struct StateName {
  std::string text;
  Position position;
};

struct Case;

// Payload arguments follow the other operands one by one.
struct Stmt {
  StmtKind kind = StmtKind::Block;
  Position position;
  std::vector<Expr> operands;
  std::vector<Stmt> body;
  StateName state;
  std::vector<Case> cases;
};

struct Function {
  Name name;  // Empty for an anonymous one.
  std::vector<Variable> parameters;
  std::optional<Type> result;
  std::vector<Variable> locals;
  std::optional<Stmt> body;  // Nothing for a foreign function.
  Names creates;
  bool is_pure = false;                 // PVerifier's. Its body is dropped.
  std::vector<Function> stands_in_for;  // Of a stub: the one foreign declaration.
};

struct Case {
  Names events;
  Function code;
};

// What a state runs: a function by name, or one written in place.
struct Action {
  Name name;
  std::optional<Function> code;
};

struct Handler {
  HandlerKind kind = HandlerKind::Ignore;
  Names events;
  std::optional<Action> action;
  StateName target;
};

struct State {
  StateName name;
  bool is_start = false;
  Temperature temperature = Temperature::Warm;
  std::vector<Action> entries;
  std::vector<Action> exits;
  std::vector<Handler> handlers;
};

struct Machine {
  Name name;
  bool is_spec = false;
  bool is_scenario = false;  // A kind of spec.
  Names observes;
  std::optional<Names> receives;
  std::optional<Names> sends;
  std::optional<DeclaredLimit> queue_limit;
  std::vector<Variable> variables;
  std::vector<Function> functions;
  std::vector<State> states;
};

struct Alias {
  Name name;
  std::optional<Type> type;  // Nothing for a foreign type.
  bool is_stub = false;
};

struct Enum {
  Name name;
  Names elements;
  std::vector<std::int64_t> values;
};

struct Event {
  Name name;
  std::optional<Type> payload;
  std::optional<DeclaredLimit> limit;
};

// An `interface`, or an `eventset`, which is a type like one that cannot be created.
struct Interface {
  Name name;
  bool is_event_set = false;
  std::optional<Type> payload;
  std::optional<Names> receives;
};

enum class ModuleKind : std::uint8_t {
  Named,
  Bind,  // `names` holds the left and the right of each `->`; a lone name is both.
  Union,
  Compose,
  Assert,
  HideEvents,
  HideInterfaces,
  Rename,  // `names` holds the old and the new.
  Main,
};

struct Module {
  ModuleKind kind = ModuleKind::Named;
  Position position;
  Names names;
  std::vector<Module> parts;
};

struct NamedModule {
  Name name;
  Module module;
};

struct ParamRange {
  Name name;
  std::vector<Expr> values;
};

// A `test` or an `implementation`.
struct Test {
  Name name;
  bool is_implementation = false;
  std::optional<Name> main;
  Module module;
  std::optional<Module> refines;
  std::vector<ParamRange> ranges;
  std::optional<Expr> assumption;
  std::optional<std::uint32_t> wise;
};

struct Program {
  void note_p1(Position position, std::string_view what) {
    if (!p1_clue) p1_clue = {position, what};
  }

  std::optional<DialectClue> p1_clue;
  std::size_t proof_parts = 0;  // Declarations, contracts and loop invariants for PVerifier.
  Position first_proof_part;
  bool has_p1_tests = false;  // Then a binding reads `Interface -> Machine`.
  std::vector<Type> variable_types;
  std::vector<Alias> aliases;
  std::vector<Enum> enums;
  std::vector<Event> events;
  std::vector<Interface> interfaces;
  std::vector<Machine> machines;
  std::vector<Function> functions;
  std::vector<Variable> params;
  std::vector<NamedModule> modules;
  std::vector<Test> tests;
};

}  // namespace plateau::frontend::tree
