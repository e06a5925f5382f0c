#include "frontend/analyse/unread_fields.h"

#include <map>

#include "frontend/analyse/implications.h"

namespace plateau::frontend {
namespace {

// A value of each type of which any other value passes the same casts.
std::optional<Value> stand_in(TypeIndex type) {
  static const Value kEmptyText = Value::of_string("");
  if (type == kBoolType) return Value::of_bool(false);
  if (type == kIntType) return Value::of_int(0);
  if (type == kFloatType) return Value::of_float(0);
  return type == kStringType ? std::optional(kEmptyText.borrow()) : std::nullopt;
}

bool casts(Op op) {
  return op == Op::Cast || op == Op::Convert || op == Op::Payload;
}

class Demand {
 public:
  using Fact = Implications::Fact;

  Demand(const Code& code, ValueFlow& flow) : code_(code), flow_(flow), slots_(flow.slots) {
    for (const Copy copy : flow.copies) facts_.imply(read(copy.to), read(copy.from));
    for (const Slot part : flow.enum_parts) facts_.establish(read(part));
    for (Address address = 0; address < code.instructions.size(); ++address) add(address);
    for (Slot slot = 0; slot < slots_.size(); ++slot) {
      if (slots_.shape(slot) == slot) add_parts(slot);
    }
  }

  bool is_read(Slot slot) { return facts_.holds(read(slot)); }
  bool is_needed(Address address) const { return facts_.holds(runs(address)); }

 private:
  static constexpr Fact kKinds = 4;

  static Fact runs(Address address) { return kKinds * address; }
  // A scalar's value, or a compound's size, may decide something.
  Fact read(Slot slot) { return kKinds * slots_.canonical(slot) + 1; }
  // So may all of its parts, at any depth.
  Fact compared(Slot slot) { return kKinds * slots_.shape(slot) + 2; }
  // So may the types of all its parts.
  Fact cast(Slot slot) { return kKinds * slots_.shape(slot) + 3; }

  void add_parts(Slot shape) {
    for (const auto& [label, part] : slots_.parts(shape)) {
      read_whole(compared(shape), part);
      facts_.imply(cast(shape), cast(part));
    }
  }

  void read_whole(Fact cause, Slot slot) {
    facts_.imply(cause, read(slot));
    facts_.imply(cause, compared(slot));
  }

  void store(Slot value, Slot container, Slot part, TypeIndex type) {
    facts_.imply(read(part), read(value));
    if (!stand_in(type)) facts_.imply(cast(container), read(part));
  }

  void add(Address address) {
    const Instruction& instruction = code_.instructions[address];
    const InstructionSlots& named = flow_.at[address];
    const Fact needed = runs(address);
    if (instruction.op == Op::Nop) return;
    if (instruction.can_fail) facts_.establish(needed);
    if (updates(instruction.op)) return add_update(instruction, named, needed);
    if (computes(instruction.op)) return add_computation(instruction, named, needed);
    facts_.establish(needed);
    for (std::size_t i = 0; i < named.inputs.size(); ++i) {
      if (!only_passes_on(instruction, i)) facts_.establish(read(named.inputs[i]));
    }
  }

  // As one of ValueFlow::copies.
  static bool only_passes_on(const Instruction& instruction, std::size_t input) {
    const Op op = instruction.op;
    if (op == Op::Send || op == Op::Show || op == Op::Announce || op == Op::Raise)
      return input == 1;
    return op == Op::Call || op == Op::Return || op == Op::Enter || op == Op::Push ||
           op == Op::Create;
  }

  void add_computation(const Instruction& instruction, const InstructionSlots& named, Fact needed) {
    const Fact result = read(named.result);
    facts_.imply(result, needed);
    if (instruction.op == Op::Tuple) {
      for (Label field = 0; field < named.inputs.size(); ++field) {
        store(named.inputs[field], named.result, slots_.part(named.result, field),
              code_.types[instruction.type].elements[field]);
      }
      return;
    }
    for (const Slot input : named.inputs) facts_.imply(needed, read(input));
    const auto part = [&](Label label) { return slots_.part(named.inputs[0], label); };
    switch (instruction.op) {
      case Op::Move:
      case Op::SizeOf:
        return;
      case Op::Field:
        return facts_.imply(result, read(part(instruction.detail)));
      case Op::Element:
        if (code_.types[instruction.type].kind != TypeKind::Map) {
          return facts_.imply(result, read(part(kEntryLabel)));
        }
        read_whole(needed, named.inputs[1]);
        return facts_.imply(result, read(part(kMappedLabel)));
      case Op::Keys:
      case Op::Values: {
        const Fact listed = read(slots_.part(named.result, kEntryLabel));
        return facts_.imply(listed,
                            read(part(instruction.op == Op::Keys ? kEntryLabel : kMappedLabel)));
      }
      case Op::Contains:
        read_whole(needed, named.inputs[0]);
        return read_whole(needed, slots_.part(named.inputs[1], kEntryLabel));
      default:
        if (casts(instruction.op)) return facts_.imply(needed, cast(named.result));
        for (const Slot input : named.inputs) read_whole(needed, input);
    }
  }

  void add_update(const Instruction& update, const InstructionSlots& named, Fact needed) {
    const Slot container = named.containers.back();
    const bool is_tuple =
        named.container_kind == TypeKind::Tuple || named.container_kind == TypeKind::NamedTuple;
    facts_.imply(read(is_tuple ? named.stored : container), needed);
    if (!is_tuple) facts_.imply(cast(container), needed);
    for (const Slot outer : named.containers) facts_.imply(needed, read(outer));
    const bool has_value = update.op != Op::Remove && named.container_kind != TypeKind::Set;
    for (std::size_t i = 0; i < named.inputs.size() - (has_value ? 1 : 0); ++i) {
      read_whole(needed, named.inputs[i]);
    }
    if (named.container_kind == TypeKind::Set || named.container_kind == TypeKind::Map) {
      read_whole(needed, slots_.part(container, kEntryLabel));
    }
    if (has_value) store(named.inputs.back(), container, named.stored, named.stored_type);
  }

  const Code& code_;
  ValueFlow& flow_;
  SlotGraph& slots_;
  Implications facts_;
};

class Blanker {
 public:
  explicit Blanker(Code& code) : code_(code) {}

  void blank(Operand& input, TypeIndex type) {
    const auto [found, is_new] = stand_ins_.try_emplace(type);
    if (is_new) {
      found->second = {Space::Constant, static_cast<std::uint32_t>(code_.constants.size())};
      code_.constants.push_back(stand_in(type).value_or(Value()));
    }
    input = found->second;
    has_changed_ = true;
  }

  void drop(Instruction& instruction) {
    instruction = {.function = instruction.function, .position = instruction.position};
    has_changed_ = true;
  }

  bool has_changed() const { return has_changed_; }

 private:
  Code& code_;
  std::map<TypeIndex, Operand> stand_ins_;
  bool has_changed_ = false;
};

}  // namespace

bool blank_unread_fields(Code& code, const Code& sliced, ValueFlow& flow) {
  Demand demand(sliced, flow);
  Blanker blanker(code);
  for (Address address = 0; address < sliced.instructions.size(); ++address) {
    const Op op = sliced.instructions[address].op;
    if (!computes(op) && !updates(op)) continue;
    Instruction& instruction = code.instructions[address];
    const InstructionSlots& named = flow.at[address];
    if (!demand.is_needed(address)) {
      blanker.drop(instruction);
    } else if (op == Op::Tuple) {
      for (Label field = 0; field < instruction.inputs.size(); ++field) {
        if (demand.is_read(flow.slots.part(named.result, field))) continue;
        blanker.blank(instruction.inputs[field], code.types[instruction.type].elements[field]);
      }
    } else if (updates(op) && op != Op::Remove && !demand.is_read(named.stored)) {
      blanker.blank(instruction.inputs.back(), named.stored_type);
    }
  }
  return blanker.has_changed();
}

}  // namespace plateau::frontend
