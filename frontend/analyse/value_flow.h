// Where each value can flow: through variables, calls, payloads, fields, elements and casts.
//
// A slot is a place that holds values: a machine's variable, a local between the writes and reads
// that can meet, an event's payload, or one part of a shape. Slots between which values are copied
// have one shape, and so share the slots of their parts. This is Steensgaard's analysis (POPL 1996)
// with parts for pointers, and takes near-linear time.
#pragma once

#include <vector>

#include "engine/budget.h"
#include "frontend/analyse/slot_graph.h"
#include "frontend/bytecode/code.h"

namespace plateau::frontend {

struct Copy {
  Slot from = 0;
  Slot to = 0;
};

struct InstructionSlots {
  Slot result = 0;
  std::vector<Slot> inputs;
  // For an update: the variable, and each part on the way to the tuple or collection that changes.
  std::vector<Slot> containers;
  TypeKind container_kind = TypeKind::Null;  // Of the last of them.
  Slot stored = 0;  // The part of it that takes the last input, unless that is removed.
  TypeIndex stored_type = kNullType;
};

struct ValueFlow {
  SlotGraph slots;
  std::vector<InstructionSlots> at;  // By address.
  std::vector<Copy> copies;          // Those made by calls, transitions and messages.
  std::vector<Slot> enum_parts;      // Parts that a cast may compare with an enum's elements.
};

// The code's live locals must be known.
ValueFlow find_value_flow(const Code& code, const engine::Budget& budget);

}  // namespace plateau::frontend
