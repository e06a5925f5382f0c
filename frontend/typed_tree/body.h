// The statements and expressions of a checked function. No tree is deeper than kMaxNesting, so
// recursion over one is safe.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source/position.h"
#include "frontend/typed_tree/indexes.h"

namespace plateau::frontend {

enum class ExprKind : std::uint8_t {
  // Constants.
  Null,
  Bool,         // `integer` is 0 or 1.
  Int,          // `integer`.
  Float,        // `real`.
  String,       // `texts[0]`, with escapes resolved.
  EnumElement,  // `index` is its place in the enum that `type` names; `integer` is its value.
  Event,        // `index` is an EventIndex.
  Default,      // Of `type`.

  // Names.
  This,
  Local,     // `index` into Function::locals.
  Variable,  // `index` into Machine::variables.
  Param,     // `index` into Program::params and Test::param_values. Never assigned.

  // Building and taking apart.
  Tuple,     // The operands are the fields. `type` says whether they have names.
  Field,     // tuple; `index` is the field's place, in a named tuple too.
  Element,   // collection, key. The collection's type is a Seq, Set or Map.
  Contains,  // item, collection.
  Keys,      // map.
  Values,    // map.
  SizeOf,    // collection.
  Format,    // The operands are the arguments, shown between `texts`: see `format_order`.
  Cast,      // value `as` type.
  Convert,   // value `to` type: between int and float, enum to int, or machine to interface.

  // Effects.
  Choose,  // No operand for `$`, `$$` and `choose()`; else an int or a collection.
  New,     // payload, if any. `index` is the interface as written: see Linking::created.
  Call,    // The operands are the arguments. `index` is a FunctionIndex.

  // Operators. Arithmetic and order take two ints or two floats; Add and order also two strings.
  Negate,
  Not,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  And,
  Or,
};

struct Expr {
  ExprKind kind = ExprKind::Null;
  TypeIndex type = 0;
  Position position;
  std::uint32_t index = 0;
  std::int64_t integer = 0;
  double real = 0;
  std::vector<Expr> operands;
  std::vector<std::string> texts;
  // Format: the gap after texts[i] shows operands[format_order[i]]. An operand may be shown many
  // times or never, so there is one more text than there are entries here.
  std::vector<std::uint32_t> format_order;
};

// Each comment lists `operands`. A place is a Local or a Variable under any number of Field and
// Element. A payload is one expression: several arguments have been made into a Tuple.
enum class StmtKind : std::uint8_t {
  Block,     // Runs `body` in order.
  Evaluate,  // a Call or New, whose value is dropped.
  Assign,    // place, value.
  Insert,    // place (a Seq or Map), index or key, value.
  Add,       // place (a Set), value.
  Remove,    // place, index (Seq), key (Map) or value (Set).
  Assert,    // condition, message (a string) if any.
  Assume,    // condition, message if any.
  Print,     // value.
  If,        // condition. body[0] if it holds, else body[1] if there is one.
  While,     // condition. Repeats body[0].
  Foreach,   // place (a Local or Variable), collection (a Seq or Set). Repeats body[0].
  Break,
  Continue,
  Return,    // value, if any.
  Send,      // target, event, payload if any.
  Announce,  // event, payload if any.
  Raise,     // event, payload if any.
  Goto,      // payload, if any. Goes to `state`.
  Pop,
  Receive,  // Waits for one of `cases`, then runs body[i] for cases[i].
};

// Its code is part of the enclosing function, and shares that function's locals.
struct ReceiveCase {
  std::vector<EventIndex> events;        // May hold kNullEvent and kHaltEvent.
  std::optional<std::uint32_t> payload;  // The local that takes the payload.
  std::vector<std::uint32_t> locals;     // Declared in the case: default each time it starts.
  Position position;
};

struct Stmt {
  StmtKind kind = StmtKind::Block;
  Position position;
  std::vector<Expr> operands;
  std::vector<Stmt> body;
  StateIndex state = 0;
  std::vector<ReceiveCase> cases;
};

}  // namespace plateau::frontend
