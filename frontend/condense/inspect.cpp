#include "frontend/condense/inspect.h"

#include "frontend/value/collections.h"

namespace plateau::frontend {
namespace {

class Inspector {
 public:
  Inspector(const Code& code, MarkUses& uses) : code_(code), marks_(code), uses_(uses) {}

  void computation(const Instruction& instruction, const Registers& registers) {
    const auto input = [&](std::size_t i) -> const Value& {
      return registers[instruction.inputs[i]];
    };
    switch (instruction.op) {
      case Op::Move:
      case Op::Tuple:
      case Op::Field:
      case Op::Keys:
      case Op::Values:
      case Op::SizeOf:
        return;
      case Op::Element:
        return input(0).kind() == ValueKind::Map ? search(input(0), input(1)) : use(input(1));
      case Op::Contains:
        return search(input(1), input(0));
      case Op::Equal:
      case Op::NotEqual:
        return relate(input(0), input(1), Relation::Equality);
      case Op::Less:
      case Op::LessEqual:
        return relate(input(0), input(1), Relation::Order);
      case Op::Cast:
        return fit(input(0), instruction.detail);
      case Op::Payload:
        return fit(input(1), code_.events[static_cast<std::size_t>(input(0).integer())].payload);
      default:
        for (const Operand operand : instruction.inputs) use(registers[operand]);
    }
  }

  void update(const Instruction& instruction, const Registers& registers) {
    const Value* part = &registers[instruction.result];
    for (std::size_t depth = 0; part != nullptr && part->is_compound(); ++depth) {
      const bool is_last = depth == instruction.detail;
      if (is_last && instruction.op == Op::Append) return;
      const Value& key = registers[instruction.inputs[depth]];
      if (is_keyed(*part)) {
        search(*part, key);
      } else {
        use(key);
      }
      part = is_last ? nullptr : item(*part, key);
    }
  }

  void equality(const Value& left, const Value& right) { relate(left, right, Relation::Equality); }

 private:
  static bool is_keyed(const Value& value) {
    return value.kind() == ValueKind::Set || value.kind() == ValueKind::Map;
  }

  static const Value* item(const Value& whole, const Value& key) {
    if (is_keyed(whole)) {
      const Lookup lookup = look_up(whole, key);
      return lookup.found ? &whole.items()[item_of_entry(whole, lookup.entry)] : nullptr;
    }
    const auto place = static_cast<std::size_t>(key.integer());
    return place < whole.items().size() ? &whole.items()[place] : nullptr;
  }

  bool may_be_marked(const Value& one, const Value& other) const {
    return marks_.may_hold_any(one) || marks_.may_hold_any(other);
  }

  void use(const Value& value) {
    marks_.for_each(value, [this](const Value& marked) { uses_.use(marked); });
  }

  void search(const Value& collection, const Value& key) {
    if (!collection.is_compound() || !may_be_marked(collection, key)) return;
    const std::size_t step = collection.kind() == ValueKind::Map ? 2 : 1;
    const std::span<const Value> items = collection.items();
    for (std::size_t i = 0; i < items.size(); i += step) relate(key, items[i], Relation::Equality);
  }

  // All pairs of parts that a comparison could meet, whatever values the marked ones stand for.
  void relate(const Value& left, const Value& right, Relation relation) {
    if (!may_be_marked(left, right)) return;
    const bool is_alike = left.kind() == right.kind();
    if (!left.is_compound() && is_alike) {
      if (marks_.is_marked(left) || marks_.is_marked(right)) uses_.compare(left, right, relation);
    } else if (left.kind() == ValueKind::Misfit || right.kind() == ValueKind::Misfit ||
               (is_alike && left.tag() != right.tag())) {
      use(left);
      use(right);
    } else if (is_alike && left.items().size() == right.items().size()) {
      relate_items(left, right, relation);
    }
  }

  void relate_items(const Value& left, const Value& right, Relation relation) {
    const std::span<const Value> ones = left.items();
    const std::span<const Value> others = right.items();
    if (!is_keyed(left)) {
      for (std::size_t i = 0; i < ones.size(); ++i) relate(ones[i], others[i], relation);
    } else if (marks_.holds_any(left) || marks_.holds_any(right)) {
      const std::size_t step = left.kind() == ValueKind::Map ? 2 : 1;
      for (std::size_t i = 0; i < ones.size(); ++i) {
        for (std::size_t j = i % step; j < ones.size(); j += step) {
          relate(ones[i], others[j], relation);
        }
      }
    }
  }

  // Whether a value fits depends on its kind alone, unless an enum is wanted.
  void fit(const Value& value, TypeIndex index) {
    if (!marks_.may_hold_any(value)) return;
    const Type& type = code_.types[index];
    if (type.kind == TypeKind::Enum || value.kind() == ValueKind::Misfit) return use(value);
    if (!value.is_compound() || type.elements.empty()) return;
    if (value.kind() == ValueKind::Tuple &&
        (value.tag() != code_.type_tags[index] || value.items().size() != type.elements.size())) {
      return use(value);
    }
    for (std::size_t i = 0; i < value.items().size(); ++i) {
      fit(value.items()[i], type.elements[i % type.elements.size()]);
    }
  }

  const Code& code_;
  Marks marks_;
  MarkUses& uses_;
};

}  // namespace

void inspect(const Code& code, const Instruction& instruction, const Registers& registers,
             MarkUses& uses) {
  Inspector inspector(code, uses);
  if (updates(instruction.op)) return inspector.update(instruction, registers);
  inspector.computation(instruction, registers);
}

void inspect_equality(const Code& code, const Value& left, const Value& right, MarkUses& uses) {
  Inspector(code, uses).equality(left, right);
}

}  // namespace plateau::frontend
