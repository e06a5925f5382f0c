#include "frontend/interpret/evaluator.h"

#include <algorithm>
#include <cmath>

#include "frontend/interpret/casts.h"
#include "frontend/interpret/limits.h"
#include "frontend/interpret/recast.h"
#include "frontend/interpret/show.h"
#include "frontend/value/collections.h"
#include "frontend/value/misfit.h"

namespace plateau::frontend {
namespace {

[[noreturn]] void fail_at_run_time(std::string message) {
  throw Failure{ErrorKind::Runtime, std::move(message)};
}

void check_weight(std::uint64_t weight) {
  if (weight <= kMaxValueWeight) return;
  throw Failure{ErrorKind::Limit,
                "a value has grown past " + std::to_string(kMaxValueWeight) + " parts"};
}

void check_size(const Value& value) {
  check_weight(value.weight());
  if (value.depth() <= kMaxValueDepth) return;
  throw Failure{ErrorKind::Limit,
                "a value is nested more than " + std::to_string(kMaxValueDepth) + " deep"};
}

Value within_limits(Value value) {
  check_size(value);
  return value;
}

void require_compound(const Value& value) {
  if (!value.is_compound()) fail_at_run_time("null is used as a tuple or collection");
}

[[noreturn]] void fail_on_misfit(const Code& code, const Value& tuple, std::size_t field) {
  const std::string name =
      tuple.tag() == 0 ? std::to_string(field) : code.field_names[tuple.tag()][field];
  fail_at_run_time("field " + name +
                   (is_misfit(tuple.items()[field], MisfitKind::Missing)
                        ? " is missing from "
                        : " has another type than declared in ") +
                   show(code, tuple));
}

const Value& checked_item(const Code& code, const Value& compound, std::size_t item) {
  const Value& found = compound.items()[item];
  if (found.kind() == ValueKind::Misfit) fail_on_misfit(code, compound, item);
  return found;
}

std::size_t checked_index(const Value& index, std::size_t end, std::size_t size) {
  const auto place = static_cast<std::size_t>(index.integer());
  if (place < end) return place;
  fail_at_run_time("index " + std::to_string(index.integer()) + " is out of range: the size is " +
                   std::to_string(size));
}

// Wraps around, as P's own runtime does.
std::int64_t integer_arithmetic(Op op, std::int64_t left, std::int64_t right) {
  const auto one = static_cast<std::uint64_t>(left);
  const auto other = static_cast<std::uint64_t>(right);
  if (op == Op::Add) return static_cast<std::int64_t>(one + other);
  if (op == Op::Subtract) return static_cast<std::int64_t>(one - other);
  if (op == Op::Multiply) return static_cast<std::int64_t>(one * other);
  if (right == 0) fail_at_run_time("division by zero");
  if (right == -1) return op == Op::Divide ? static_cast<std::int64_t>(0 - one) : 0;
  return op == Op::Divide ? left / right : left % right;
}

double float_arithmetic(Op op, double left, double right) {
  if (op == Op::Add) return left + right;
  if (op == Op::Subtract) return left - right;
  if (op == Op::Multiply) return left * right;
  return op == Op::Divide ? left / right : std::fmod(left, right);
}

Value negated(const Value& number) {
  if (number.kind() == ValueKind::Float) return Value::of_float(-number.real());
  return Value::of_int(integer_arithmetic(Op::Subtract, 0, number.integer()));
}

bool is_equal(const Value& left, const Value& right) {
  if (left.kind() == ValueKind::Float && std::isnan(left.real())) return false;
  return compare_inline(left, right) == 0;
}

bool is_ordered(Op op, const Value& left, const Value& right) {
  if (left.kind() == ValueKind::Float) {
    return op == Op::Less ? left.real() < right.real() : left.real() <= right.real();
  }
  return compare_inline(left, right) < (op == Op::Less ? 0 : 1);
}

}  // namespace

Value Evaluator::compute(const Instruction& instruction) {
  const std::vector<Operand>& inputs = instruction.inputs;
  const Value& first = registers_[inputs.empty() ? Operand{} : inputs[0]];
  const Value& second = registers_[inputs.size() < 2 ? Operand{} : inputs[1]];
  switch (instruction.op) {
    case Op::Move:
      return first;
    case Op::Self:
      return Value::of_machine(self_, code_.machines[self_.machine].receives);
    case Op::Tuple:
      return tuple(instruction);
    case Op::Field:
      require_compound(first);
      return checked_item(code_, first, instruction.detail);
    case Op::Element: {
      const std::size_t item = item_at(first, second);
      return first.items()[item];
    }
    case Op::Contains:
      return Value::of_bool(contains(second, first));
    case Op::Keys:
    case Op::Values:
      return listed(first, instruction.op);
    case Op::SizeOf:
      require_compound(first);
      return Value::of_int(static_cast<std::int64_t>(entry_count(first)));
    case Op::Format:
      return Value::of_string(format(instruction));
    case Op::Cast:
      charge(first.weight());
      if (instruction.inputs.size() > 1 && as_sent(code_.field_names, first).is_null()) return {};
      return cast(code_, first, instruction.detail);
    case Op::Convert:
      return convert(code_, first, instruction.detail);
    case Op::Payload:
      return payload(instruction);
    case Op::Negate:
      return negated(first);
    case Op::Not:
      return Value::of_bool(!first.truth());
    case Op::Less:
    case Op::LessEqual:
      return Value::of_bool(is_ordered(instruction.op, first, second));
    case Op::Equal:
    case Op::NotEqual:
      charge(std::min(first.weight(), second.weight()));
      return Value::of_bool(is_equal(first, second) == (instruction.op == Op::Equal));
    default:
      return arithmetic(instruction.op, first, second);
  }
}

Value Evaluator::arithmetic(Op op, const Value& left, const Value& right) {
  if (left.kind() == ValueKind::Float) {
    return Value::of_float(float_arithmetic(op, left.real(), right.real()));
  }
  if (left.kind() == ValueKind::String && right.kind() == ValueKind::String) {
    charge(4 * (left.weight() + right.weight()));
    return within_limits(Value::of_string(left.text() + right.text()));
  }
  return Value::of_int(integer_arithmetic(op, left.integer(), right.integer()));
}

Value Evaluator::tuple(const Instruction& instruction) {
  const auto field = [&](std::size_t i) -> const Value& { return input(instruction, i); };
  return within_limits(
      Value::generate(ValueKind::Tuple, instruction.detail, instruction.inputs.size(), field));
}

std::string Evaluator::format(const Instruction& instruction) {
  std::string text;
  for (const Operand piece : instruction.inputs) {
    append_formatted(text, code_, registers_[piece]);
    check_weight(text.size() / sizeof(Value));
  }
  charge(text.size());
  return text;
}

bool Evaluator::contains(const Value& collection, const Value& item) {
  require_compound(collection);
  if (collection.kind() != ValueKind::Seq) return look_up(collection, item).found;
  charge(collection.weight());
  return std::any_of(collection.items().begin(), collection.items().end(),
                     [&](const Value& other) { return compare_inline(item, other) == 0; });
}

Value Evaluator::listed(const Value& map, Op op) {
  require_compound(map);
  charge(entry_count(map));
  return Value::generate(ValueKind::Seq, 0, entry_count(map), [&](std::size_t i) -> const Value& {
    const std::size_t entry = entry_in_order(map, i);
    return op == Op::Keys ? entry_key(map, entry) : map.items()[item_of_entry(map, entry)];
  });
}

Value Evaluator::payload(const Instruction& instruction) {
  const auto event = static_cast<EventIndex>(input(instruction, 0).integer());
  const TypeIndex type = code_.events[event].payload;
  if (type == kNullType) return {};
  const Value& given = input(instruction, 1);
  charge(given.weight());
  if (inhabits(code_, given, type)) return given;
  std::optional<Value> fitted = recast(code_, given, type);
  // Unlike `send` and `raise`, P's `announce` does look at the outermost type.
  if (!fitted && (!code_.loose_events[event] || (instruction.detail != 0 && !given.is_null()))) {
    fail_at_run_time(code_.events[event].name + " carries " + code_.type_names[type] + ", not " +
                     show(code_, given));
  }
  // One that is only passed on has been reported where it was first sent.
  if (coverage_ != nullptr && !(fitted && identical(*fitted, given))) {
    coverage_->note_misfit(instruction.position, event);
  }
  return within_limits(fitted ? std::move(*fitted) : misfit(MisfitKind::IllTyped, given));
}

std::size_t Evaluator::item_at(const Value& compound, const Value& key) const {
  require_compound(compound);
  const std::size_t size = entry_count(compound);
  if (compound.kind() != ValueKind::Map) {
    return entry_in_order(compound, checked_index(key, size, size));
  }
  const Lookup lookup = look_up(compound, key);
  if (!lookup.found) fail_at_run_time("key " + show(code_, key) + " is not in the map");
  return item_of_entry(compound, lookup.entry);
}

void Evaluator::update(const Instruction& instruction) {
  Value& variable = registers_.slot(instruction.result);
  const bool reads_itself = std::find(instruction.inputs.begin(), instruction.inputs.end(),
                                      instruction.result) != instruction.inputs.end();
  // A value that is put into itself must be changed in a copy, while the old one is read.
  Value changed = reads_itself ? variable : std::move(variable);
  try {
    update_within(changed, instruction, 0);
  } catch (const Failure&) {
    variable = std::move(changed);
    throw;
  }
  variable = std::move(changed);
  check_size(variable);
}

void Evaluator::update_within(Value& part, const Instruction& instruction, std::size_t depth) {
  require_compound(part);
  if (ignores_sharing_) {
    charge(part.items().size() / 4);
  } else if (expects_little_sharing_) {
    charge(part.items().size() / 16);
  } else if (!part.owns_contents() || part.contents().references > 1 ||
             part.contents().stamp != 0) {
    charge(4 * part.items().size());
  }
  if (depth == instruction.detail) return change(part, instruction);
  if (part.kind() == ValueKind::Set) fail_at_run_time("an element of a set cannot be changed");
  const std::size_t item = item_at(part, input(instruction, depth));
  checked_item(code_, part, item);
  change_item(part, item, [&](Value& inner) { update_within(inner, instruction, depth + 1); });
}

void Evaluator::change(Value& container, const Instruction& instruction) {
  const Value& key = input(instruction, instruction.detail);
  const Value& value = registers_[instruction.inputs.back()];
  if (container.kind() == ValueKind::Set || container.kind() == ValueKind::Map) {
    return change_entry(container, instruction, key, value);
  }
  const std::size_t size = entry_count(container);
  if (instruction.op == Op::Assign) {
    const std::size_t place = checked_index(key, size, size);
    if (is_misfit(container.items()[place], MisfitKind::Missing)) {
      fail_on_misfit(code_, container, place);
    }
    return change_item(container, place, [&](Value& item) { item = value; });
  }
  const bool removes = instruction.op == Op::Remove;
  std::size_t entry =
      instruction.op == Op::Append ? size : checked_index(key, removes ? size : size + 1, size);
  if (!removes && !instruction.keeps_order) entry = sorted_place(container, value);
  charge(size - entry);
  if (removes) return erase_entry(container, entry);
  insert_entry(container, entry, value, {}, Ordering::Sorted);
}

void Evaluator::change_entry(Value& set_or_map, const Instruction& instruction, const Value& key,
                             Value value) {
  const bool is_map = set_or_map.kind() == ValueKind::Map;
  if (!is_map && instruction.op == Op::Assign) {
    fail_at_run_time("an element of a set cannot be changed");
  }
  const Lookup lookup = look_up(set_or_map, key);
  if (lookup.found == (instruction.op == Op::Remove)) {
    charge(set_or_map.items().size() - lookup.entry + set_or_map.order().size());
  }
  if (instruction.op == Op::Remove) {
    if (lookup.found) erase_entry(set_or_map, lookup.entry);
  } else if (!lookup.found) {
    insert_entry(set_or_map, lookup.entry, key, std::move(value),
                 instruction.keeps_order ? Ordering::Insertion : Ordering::Sorted);
  } else if (instruction.op == Op::Assign) {
    change_item(set_or_map, item_of_entry(set_or_map, lookup.entry),
                [&](Value& item) { item = std::move(value); });
  } else if (is_map) {
    fail_at_run_time("key " + show(code_, key) + " is already in the map");
  }
}

}  // namespace plateau::frontend
