#include "frontend/analyse/insertion_order.h"

#include <algorithm>
#include <span>

#include "frontend/analyse/commuting_loops.h"
#include "frontend/analyse/implications.h"
#include "frontend/lower/type_relations.h"

namespace plateau::frontend {

namespace {

class OrderFacts {
 public:
  using Fact = Implications::Fact;

  OrderFacts(const Code& code, ValueFlow& flow)
      : code_(code), flow_(flow), slots_(flow.slots), loops_(code) {
    for (Address address = 0; address < code.instructions.size(); ++address) add(address);
    for (Slot slot = 0; slot < slots_.size(); ++slot) {
      if (slots_.shape(slot) != slot) continue;
      facts_.imply(compared(slot), listed_in_order(slot));
      for (const auto& [label, part] : slots_.parts(slot)) {
        facts_.imply(compared(slot), compared(part));
      }
    }
  }

  OrderNeed need(Slot collection) {
    if (facts_.holds(walked_in_order(collection))) return OrderNeed::Decides;
    return facts_.holds(numbered(collection)) ? OrderNeed::AsByType : OrderNeed::None;
  }

  bool is_listed_in_order(Slot sequence) { return facts_.holds(listed_in_order(sequence)); }

 private:
  static constexpr Fact kKinds = 5;

  // The order of insertion into sets and maps of this shape decides something.
  Fact walked_in_order(Slot slot) { return kKinds * slots_.shape(slot); }
  // The order of sequences of this shape does.
  Fact listed_in_order(Slot slot) { return kKinds * slots_.shape(slot) + 1; }
  // A choice is made from such sequences; or from the keys or values of such maps.
  Fact chosen_from(Slot slot) { return kKinds * slots_.shape(slot) + 2; }
  Fact numbered(Slot slot) { return kKinds * slots_.shape(slot) + 3; }
  Fact compared(Slot slot) { return kKinds * slots_.shape(slot) + 4; }

  void add(Address address) {
    const Instruction& instruction = code_.instructions[address];
    const InstructionSlots& named = flow_.at[address];
    if (updates(instruction.op)) return add_update(instruction, named);
    switch (instruction.op) {
      case Op::Element:
        return add_element(address);
      case Op::Keys:
      case Op::Values:
        facts_.imply(listed_in_order(named.result), walked_in_order(named.inputs[0]));
        return facts_.imply(chosen_from(named.result), numbered(named.inputs[0]));
      case Op::Choose:
        for (const Slot range : named.inputs) facts_.establish(chosen_from(range));
        return;
      case Op::Contains:
        facts_.establish(compared(named.inputs[0]));
        return facts_.establish(compared(slots_.part(named.inputs[1], kEntryLabel)));
      case Op::Equal:
      case Op::NotEqual:
      case Op::Format:
        for (const Slot input : named.inputs) facts_.establish(compared(input));
        return;
      default:
        return;
    }
  }

  void add_element(Address address) {
    const InstructionSlots& named = flow_.at[address];
    const TypeKind kind = code_.types[code_.instructions[address].type].kind;
    if (kind == TypeKind::Map) return facts_.establish(compared(named.inputs[1]));
    const Slot items = named.inputs[0];
    const Fact ordered = kind == TypeKind::Set ? walked_in_order(items) : listed_in_order(items);
    const std::optional<std::vector<Address>> insertions = loops_.filled_by(address);
    if (!insertions) return facts_.establish(ordered);
    for (const Address insertion : *insertions) {
      facts_.imply(walked_in_order(flow_.at[insertion].result), ordered);
    }
  }

  bool adds_at_an_end(const Instruction& update, const InstructionSlots& named) const {
    if (named.container_kind != TypeKind::Seq) return false;
    const Operand place = update.inputs[update.detail];
    return update.op == Op::Append || (update.op == Op::Insert && place.space == Space::Constant &&
                                       code_.constants[place.index].integer() == 0);
  }

  void add_update(const Instruction& update, const InstructionSlots& named) {
    // Of these containers, only the sequences have places that are counted.
    for (const Slot container : std::span(named.containers).first(update.detail))
      facts_.establish(listed_in_order(container));
    const Slot changed = named.containers.back();
    if (adds_at_an_end(update, named)) {
      facts_.imply(chosen_from(changed), listed_in_order(changed));
    } else {
      facts_.establish(listed_in_order(changed));
    }
    const bool has_value = update.op != Op::Remove && named.container_kind != TypeKind::Set;
    for (std::size_t i = 0; i < named.inputs.size() - (has_value ? 1 : 0); ++i) {
      facts_.establish(compared(named.inputs[i]));
    }
  }

  const Code& code_;
  ValueFlow& flow_;
  SlotGraph& slots_;
  CommutingLoops loops_;
  Implications facts_;
};

}  // namespace

std::vector<OrderNeed> find_order_needs(const Code& sliced, ValueFlow& flow) {
  OrderFacts facts(sliced, flow);
  std::vector<OrderNeed> needs(sliced.instructions.size());
  for (Address address = 0; address < needs.size(); ++address) {
    const InstructionSlots& named = flow.at[address];
    if (named.container_kind == TypeKind::Set || named.container_kind == TypeKind::Map) {
      needs[address] = facts.need(named.containers.back());
    } else if (named.container_kind == TypeKind::Seq &&
               facts.is_listed_in_order(named.containers.back())) {
      needs[address] = OrderNeed::Decides;
    }
  }
  return needs;
}

void keep_order_by_type(Code& code, const OrderUses& uses) {
  // Keeping an order is always right, and comparing every two types would be quadratic.
  constexpr std::size_t kMostPairs = 1'000'000;
  const bool keeps_all = uses.insertions.size() * uses.walked.size() > kMostPairs;
  for (const auto& [type, addresses] : uses.insertions) {
    const bool seen =
        keeps_all || std::any_of(uses.walked.begin(), uses.walked.end(),
                                 [&code, filled = type](TypeIndex walked) {
                                   return may_share_entries(code.types, filled, walked);
                                 });
    for (const Address address : addresses) code.instructions[address].keeps_order = seen;
  }
}

}  // namespace plateau::frontend
