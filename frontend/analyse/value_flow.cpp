#include "frontend/analyse/value_flow.h"

#include <absl/container/flat_hash_set.h>

#include <map>
#include <optional>
#include <string>

namespace plateau::frontend {
namespace {

constexpr Label kFirstNameLabel = 0x8000'0000;
// Locals times labels would be quadratic. Past this much in a function, a local is one slot.
constexpr std::size_t kLocalsAtLabels = 20'000;
constexpr std::size_t kLocalsPerLabel = 32;

bool is_tuple_type(const Type& type) {
  return type.kind == TypeKind::Tuple || type.kind == TypeKind::NamedTuple;
}

bool carries_event(Op op) {
  return op == Op::Send || op == Op::Show || op == Op::Announce || op == Op::Raise ||
         op == Op::Payload;
}

bool falls_through(Op op) {
  return op != Op::Jump && op != Op::Return && op != Op::Fail && op != Op::Stick &&
         op != Op::Enter && op != Op::Push && op != Op::Pop && op != Op::Raise && op != Op::Halt &&
         op != Op::Receive && op != Op::Wait;
}

// The label of the part that an instruction's key leads to.
Label label_of(const Code& code, TypeIndex container, Operand key) {
  const Type& type = code.types[container];
  if (is_tuple_type(type)) return static_cast<Label>(code.constants[key.index].integer());
  return type.kind == TypeKind::Map ? kMappedLabel : kEntryLabel;
}

TypeIndex type_of_part(const Type& whole, Label label) {
  return is_tuple_type(whole) ? whole.elements[label] : whole.elements.back();
}

class ValueFlowFinder {
 public:
  explicit ValueFlowFinder(const Code& code)
      : code_(code), slots_(flow_.slots), is_label_(code.instructions.size()) {}

  ValueFlow find(const engine::Budget& budget) {
    add_lasting_slots();
    find_labels();
    find_changing_locals();
    flow_.at.resize(code_.instructions.size());
    for (Address address = 0; address < code_.instructions.size(); ++address) {
      budget.check();
      name_operands(address);
      if (code_.instructions[address].op != Op::Nop) connect(address);
    }
    connect_handlers();
    return std::move(flow_);
  }

 private:
  Slot add_slots(std::size_t count) {
    const auto first = static_cast<Slot>(slots_.size());
    for (std::size_t i = 0; i < count; ++i) slots_.add();
    return first;
  }

  void add_lasting_slots() {
    for (const MachineCode& machine : code_.machines) {
      first_variables_.push_back(add_slots(machine.variables.size()));
    }
    first_result_ = add_slots(code_.functions.size());
    first_payload_ = add_slots(code_.events.size());
    unknown_payload_ = slots_.add();
  }

  void find_labels() {
    for (const FunctionCode& function : code_.functions) is_label_[function.entry] = true;
    for (const Instruction& one : code_.instructions) {
      if (one.op == Op::Jump || branches(one.op)) is_label_[one.target] = true;
    }
    for (const std::vector<ReceiveTarget>& cases : code_.receives) {
      for (const ReceiveTarget& one : cases) is_label_[one.target] = true;
    }
    label_counts_.resize(code_.functions.size());
    for (Address address = 0; address < is_label_.size(); ++address) {
      if (is_label_[address]) ++label_counts_[code_.instructions[address].function];
    }
  }

  void find_changing_locals() {
    for (const Instruction& one : code_.instructions) {
      if (one.result.space == Space::Local &&
          (one.op != Op::Move || one.inputs[0].space != Space::Constant))
        changing_locals_.insert({one.function, one.result.index});
    }
  }

  // A local that only holds constants, such as an empty collection to fill a table with, is read as
  // a constant is: the places that it is copied to need not have one shape.
  Slot slot_of_input(const Instruction& instruction, Operand input) {
    const Slot slot = slot_of(input);
    const Address entry = code_.functions[instruction.function].entry;
    if (input.space != Space::Local ||
        changing_locals_.contains({instruction.function, input.index}) ||
        code_.facts[entry].live_locals.contains(input.index))
      return slot;
    return flow_.copies.emplace_back(Copy{slot, slots_.add()}).to;
  }

  // What a local holds where control flows together.
  Slot slot_at(Address label, std::uint32_t local) {
    const auto [found, is_new] = at_labels_.try_emplace(std::pair(label, local));
    if (is_new) found->second = slots_.add();
    return found->second;
  }

  Slot parameter(std::uint32_t function, std::size_t place) {
    return slot_at(code_.functions[function].entry, static_cast<std::uint32_t>(place));
  }

  void pass_locals(Address label, Operand except = {}) {
    if (flat_function_) return;
    for (std::uint32_t local = 0; local < locals_.size(); ++local) {
      if (code_.facts[label].live_locals.contains(local) &&
          except != Operand{Space::Local, local}) {
        slots_.identify(slot_at(label, local), slot_of({Space::Local, local}));
      }
    }
  }

  void arrive_at(Address label) {
    const std::uint32_t index = code_.instructions[label].function;
    const FunctionCode& function = code_.functions[index];
    if (function.entry != label && falls_through(code_.instructions[label - 1].op)) {
      pass_locals(label);
    }
    first_variable_ = first_variables_[function.machine];
    const bool is_flat = label_counts_[index] * function.local_count >
                         kLocalsAtLabels + kLocalsPerLabel * label_counts_[index];
    flat_function_ = is_flat ? std::optional(index) : std::nullopt;
    if (is_flat) return;
    locals_.assign(function.local_count, std::nullopt);
    for (std::uint32_t local = 0; local < locals_.size(); ++local) {
      if (code_.facts[label].live_locals.contains(local)) locals_[local] = slot_at(label, local);
    }
  }

  Slot slot_of(Operand operand) {
    if (operand.space == Space::Variable) return first_variable_ + operand.index;
    if (operand.space != Space::Local) return slots_.add();
    if (flat_function_) return parameter(*flat_function_, operand.index);
    std::optional<Slot>& known = locals_[operand.index];
    if (!known) known = slots_.add();
    return *known;
  }

  void name_operands(Address address) {
    if (is_label_[address]) arrive_at(address);
    const Instruction& instruction = code_.instructions[address];
    if (instruction.op == Op::Nop) return;
    InstructionSlots& named = flow_.at[address];
    for (const Operand input : instruction.inputs) {
      named.inputs.push_back(slot_of_input(instruction, input));
      if (!carries_event(instruction.op) || named.inputs.size() > 1) note_event_value(input);
    }
    if (instruction.result.space == Space::Local && !updates(instruction.op) && !flat_function_) {
      locals_[instruction.result.index].reset();
    }
    named.result = slot_of(instruction.result);
    if (instruction.op == Op::Jump || branches(instruction.op)) pass_locals(instruction.target);
  }

  // Only an event that is used as a value can be in a variable that is sent.
  void note_event_value(Operand operand) {
    if (operand.space != Space::Constant) return;
    const Value& value = code_.constants[operand.index];
    if (value.kind() == ValueKind::Event) {
      copy(unknown_payload_, first_payload_ + static_cast<Slot>(value.integer()));
    }
  }

  void copy(Slot from, Slot to) {
    slots_.share_shape(from, to);
    flow_.copies.push_back({from, to});
  }

  Slot payload(Operand event) const {
    const std::optional<EventIndex> known = code_.constant_event(event);
    return known ? first_payload_ + *known : unknown_payload_;
  }

  void connect(Address address) {
    const Instruction& instruction = code_.instructions[address];
    InstructionSlots& named = flow_.at[address];
    if (computes(instruction.op)) return connect_computation(instruction, named);
    if (updates(instruction.op)) return connect_update(instruction, named);
    switch (instruction.op) {
      case Op::Call:
        for (std::size_t i = 0; i < named.inputs.size(); ++i) {
          copy(named.inputs[i], parameter(instruction.detail, i));
        }
        return copy(first_result_ + instruction.detail, named.result);
      case Op::Return:
        for (const Slot value : named.inputs) copy(value, first_result_ + instruction.function);
        return;
      case Op::Enter:
      case Op::Push:
        return copy(named.inputs[0],
                    parameter(code_.machine_at(address).states[instruction.detail].entry, 0));
      case Op::Create: {
        const MachineCode& created = code_.machines[instruction.detail];
        return copy(named.inputs[0], parameter(created.states[created.start].entry, 0));
      }
      case Op::Choose:
        for (const Slot range : named.inputs) copy(slots_.part(range, kEntryLabel), named.result);
        return;
      case Op::Receive:
        return connect_cases(instruction);
      default:
        // Unwind hands a payload to another handler of the same event, which is no new way.
        if (carries_event(instruction.op)) copy(named.inputs[1], payload(instruction.inputs[0]));
    }
  }

  void connect_cases(const Instruction& receive) {
    for (const ReceiveTarget& one : code_.receives[receive.detail]) {
      pass_locals(one.target, receive.result);
      if (receive.result.space != Space::Local) continue;
      copy(first_payload_ + one.event,
           flat_function_ ? slot_of(receive.result) : slot_at(one.target, receive.result.index));
    }
  }

  void connect_handlers() {
    for (const MachineCode& machine : code_.machines) {
      for (const StateCode& state : machine.states) {
        for (const HandlerCode& one : state.handlers) {
          if (one.has_driver()) copy(first_payload_ + one.event, parameter(one.driver, 0));
        }
      }
    }
  }

  void connect_computation(const Instruction& instruction, const InstructionSlots& named) {
    const auto take = [&](Slot to, Label label) {
      slots_.share_shape(slots_.part(named.inputs[0], label), to);
    };
    switch (instruction.op) {
      case Op::Cast:
      case Op::Convert:
        cast_to(named.result, instruction.detail);
        [[fallthrough]];
      case Op::Move:
        return slots_.share_shape(named.inputs[0], named.result);
      case Op::Payload:
        slots_.share_shape(named.inputs[1], named.result);
        return cast_payload(named.result, instruction.inputs[0]);
      case Op::Tuple:
        for (Label field = 0; field < named.inputs.size(); ++field) {
          slots_.share_shape(named.inputs[field], slots_.part(named.result, field));
        }
        return name_fields(named.result, code_.field_names[instruction.detail]);
      case Op::Field:
        return take(named.result, instruction.detail);
      case Op::Element:
        return take(named.result, label_of(code_, instruction.type, {}));
      case Op::Keys:
      case Op::Values:
        return take(slots_.part(named.result, kEntryLabel),
                    instruction.op == Op::Keys ? kEntryLabel : kMappedLabel);
      default:
        return;
    }
  }

  void connect_update(const Instruction& update, InstructionSlots& named) {
    TypeIndex type = update.type;
    named.containers = {named.result};
    for (std::size_t depth = 0; depth < update.detail; ++depth) {
      const Label label = label_of(code_, type, update.inputs[depth]);
      const Type& outer = code_.types[type];
      name_fields(named.containers.back(), outer.field_names);
      named.containers.push_back(slots_.part(named.containers.back(), label));
      type = type_of_part(outer, label);
    }
    named.container_kind = code_.types[type].kind;
    const Slot container = named.containers.back();
    name_fields(container, code_.types[type].field_names);
    if (code_.types[type].kind == TypeKind::Map && update.op != Op::Remove) {
      slots_.share_shape(named.inputs[update.detail], slots_.part(container, kEntryLabel));
    }
    const Label label = label_of(code_, type, update.inputs[update.detail]);
    named.stored = slots_.part(container, label);
    named.stored_type = type_of_part(code_.types[type], label);
    if (update.op != Op::Remove) slots_.share_shape(named.inputs.back(), named.stored);
  }

  // A cast finds fields by name, so those of one name are one slot whatever their places.
  void name_fields(Slot tuple, const std::vector<std::string>& names) {
    for (Label field = 0; field < names.size(); ++field) {
      const auto fresh = static_cast<Label>(kFirstNameLabel + names_.size());
      const Slot by_name =
          slots_.part(tuple, names_.try_emplace(names[field], fresh).first->second);
      slots_.identify(by_name, slots_.part(tuple, field));
    }
  }

  void cast_payload(Slot value, Operand event) {
    if (const auto known = code_.constant_event(event)) {
      return cast_to(value, code_.events[*known].payload);
    }
    slots_.share_shape(value, unknown_payload_);
    if (std::exchange(has_cast_unknown_, true)) return;
    for (const Event& declared : code_.events) cast_to(unknown_payload_, declared.payload);
  }

  void cast_to(Slot value, TypeIndex type) {
    if (const std::optional<Slot> target = cast_target(type)) slots_.share_shape(value, *target);
  }

  // All that is cast to a type has one shape, if the type has names of fields or enums in it.
  std::optional<Slot> cast_target(TypeIndex index) {
    if (const auto found = targets_.find(index); found != targets_.end()) return found->second;
    const Type& type = code_.types[index];
    const Slot target = slots_.add();
    bool matters = !type.field_names.empty();
    name_fields(target, type.field_names);
    for (Label place = 0; place < type.elements.size(); ++place) {
      const bool is_enum = code_.types[type.elements[place]].kind == TypeKind::Enum;
      const std::optional<Slot> inner = cast_target(type.elements[place]);
      if (!is_enum && !inner) continue;
      matters = true;
      const Label entry = place == 0 ? kEntryLabel : kMappedLabel;
      const Slot part = slots_.part(target, is_tuple_type(type) ? place : entry);
      if (inner) slots_.share_shape(part, *inner);
      if (is_enum) flow_.enum_parts.push_back(part);
    }
    return targets_[index] = matters ? std::optional(target) : std::nullopt;
  }

  const Code& code_;
  ValueFlow flow_;
  SlotGraph& slots_;
  std::vector<bool> is_label_;
  absl::flat_hash_set<std::pair<std::uint32_t, std::uint32_t>> changing_locals_;  // By function.
  std::vector<std::size_t> label_counts_;                                         // By function.
  std::optional<std::uint32_t>
      flat_function_;  // The one at hand, if each of its locals is one slot.
  absl::flat_hash_map<std::pair<Address, std::uint32_t>, Slot> at_labels_;
  std::vector<std::optional<Slot>> locals_;  // Of the function at hand.
  Slot first_variable_ = 0;                  // Of the machine at hand.
  std::vector<Slot> first_variables_;
  Slot first_result_ = 0;
  Slot first_payload_ = 0;
  Slot unknown_payload_ = 0;  // Of an event that is known only at run time.
  bool has_cast_unknown_ = false;
  std::map<std::string, Label> names_;
  std::map<TypeIndex, std::optional<Slot>> targets_;
};

}  // namespace

ValueFlow find_value_flow(const Code& code, const engine::Budget& budget) {
  return ValueFlowFinder(code).find(budget);
}

}  // namespace plateau::frontend
