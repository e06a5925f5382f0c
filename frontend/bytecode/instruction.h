// The instruction set: a register machine whose registers are P's variables.
#pragma once

#include <cstdint>
#include <vector>

#include "frontend/source/position.h"

namespace plateau::frontend {

using Address = std::uint32_t;  // An index into Code::instructions.

enum class Space : std::uint8_t {
  None,  // Reads as null; what is written to it is lost.
  Constant,
  Variable,  // Of the machine.
  Local,     // Of the running function: its parameters, locals and temporaries.
};

struct Operand {
  Space space = Space::None;
  std::uint32_t index = 0;

  bool operator==(const Operand&) const = default;
};

// Each comment lists the inputs, then says what `detail` is.
enum class Op : std::uint8_t {
  Nop,

  // These compute `result` and do nothing else.
  Move,
  Self,
  Tuple,     // fields. The tuple's tag.
  Field,     // tuple. The field's place. Can fail only on a tuple of Code::loose_types.
  Element,   // collection, key.
  Contains,  // item, collection.
  Keys,
  Values,
  SizeOf,
  Format,  // pieces, to be shown one after another.
  Cast,  // value, and `true` if null may pass too. A type. Matches fields by name, as Payload does.
  Convert,  // value. A type.
  // event, value. 1 for `announce`. Recasts the value to the type of an event that is known only
  // now. Fields may change places: see value/misfit.h. Only in programs where the value may not
  // fit.
  Payload,
  Negate,
  Not,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Less,
  LessEqual,
  Equal,
  NotEqual,

  // These change a part of `result`. The first `detail` inputs are the keys that lead to it.
  Assign,  // ..., key, value.
  Insert,  // ..., key, value unless it is a set.
  Append,  // ..., value.
  Remove,  // ..., key.

  Print,       // pieces.
  Jump,        // To `target`.
  JumpIf,      // condition. Where both ways meet again, or 0 if the branch must stay.
  JumpUnless,  // As JumpIf.
  Call,        // arguments. A function.
  Return,      // value if any.
  Fail,        // message if any. An ErrorKind.
  Stick,       // An assumption has failed.

  // The state machine. All but Exit abandon the running functions.
  Exit,   // Calls the current state's exit code.
  Enter,  // payload. The state that replaces the current one.
  Push,   // payload. The state that covers the current one.
  Pop,
  Raise,   // event, payload.
  Unwind,  // event, payload. Pops and raises; in the last state, goes on to halt.

  // A machine rests before each of these.
  Choose,    // int or collection, if any.
  Send,      // event, payload, target.
  Show,      // As Send, which follows it. The specs see the message now, if any observes it.
  Announce,  // event, payload.
  Create,    // payload. An index into Code::machines.
  Halt,
  Receive,  // An index into Code::receives. `result` takes the payload.
  Wait,     // For the handlers of the current states. The state that it belongs to.
};

constexpr bool computes(Op op) {
  return op >= Op::Move && op <= Op::NotEqual;
}

constexpr bool updates(Op op) {
  return op >= Op::Assign && op <= Op::Remove;
}

constexpr bool branches(Op op) {
  return op == Op::JumpIf || op == Op::JumpUnless;
}

// P's checker may switch machines before each of these, and nowhere else within a machine's code.
constexpr bool lets_others_move(Op op) {
  return op == Op::Send || op == Op::Create || op == Op::Halt || op == Op::Receive ||
         op == Op::Wait;
}

struct Instruction {
  Op op = Op::Nop;
  Operand result;
  std::vector<Operand> inputs;
  std::uint32_t detail = 0;
  bool can_fail = false;  // For those that compute or update.
  // Assign, Insert, Append: the program may see the order of insertion. If not, even a sequence is
  // kept sorted.
  bool keeps_order = false;
  // Static: of the result of Tuple, of the collection of Element, of the variable of an update.
  std::uint32_t type = 0;
  Address target = 0;
  std::uint32_t function = 0;
  Position position;
};

}  // namespace plateau::frontend
