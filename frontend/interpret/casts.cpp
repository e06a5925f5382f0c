#include "frontend/interpret/casts.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "frontend/interpret/machine_state.h"
#include "frontend/interpret/recast.h"
#include "frontend/interpret/show.h"

namespace plateau::frontend {
namespace {

bool holds_machine(const Value& value) {
  return value.kind() == ValueKind::Machine ||
         (value.is_compound() &&
          std::any_of(value.items().begin(), value.items().end(), holds_machine));
}

// The part types repeat: one for a seq or set, two for a map, and all of them once for a tuple.
bool items_inhabit(const Code& code, const Value& value, ValueKind kind, const Type& type) {
  if (value.kind() != kind) return false;
  for (std::size_t i = 0; i < value.items().size(); ++i) {
    if (!inhabits(code, value.items()[i], type.elements[i % type.elements.size()])) return false;
  }
  return true;
}

bool is_element_of(const Enum& declared, const Value& value) {
  return value.kind() == ValueKind::Int &&
         std::any_of(declared.elements.begin(), declared.elements.end(),
                     [&](const EnumElement& element) { return element.value == value.integer(); });
}

std::int64_t truncated(double number) {
  constexpr double kTooLarge = 0x1p63;
  if (std::isnan(number)) return 0;
  if (number >= kTooLarge) return std::numeric_limits<std::int64_t>::max();
  return static_cast<std::int64_t>(std::max(number, -kTooLarge));
}

Value narrowed(const Code& code, const Value& machine, TypeIndex interface) {
  if (machine.is_null() && code.dialect == Dialect::Current) {
    throw Failure{ErrorKind::Runtime, "cannot convert null to " + code.type_names[interface]};
  }
  if (machine.kind() != ValueKind::Machine) return cast(code, machine, interface);
  const std::uint32_t wanted = code.type_tags[interface];
  const EventIndex first = code.dialect == Dialect::P1 ? kHaltEvent + 1 : kHaltEvent;
  for (EventIndex event = first; event < code.events.size(); ++event) {
    if (code.permits(wanted, event) && !code.permits(machine.tag(), event)) {
      throw Failure{ErrorKind::Runtime, "cannot convert " + machine.machine().name + " to " +
                                            code.type_names[interface] + ": it does not receive " +
                                            code.events[event].name};
    }
  }
  return Value::of_machine(machine.machine(), wanted);
}

}  // namespace

bool inhabits(const Code& code, const Value& value, TypeIndex type) {
  const Type& described = code.types[type];
  switch (described.kind) {
    case TypeKind::Any:
      return value.kind() != ValueKind::Misfit;
    case TypeKind::Data:
      return value.kind() != ValueKind::Misfit && !holds_machine(value);
    case TypeKind::Bool:
      return value.kind() == ValueKind::Bool;
    case TypeKind::Int:
      return value.kind() == ValueKind::Int;
    case TypeKind::Float:
      return value.kind() == ValueKind::Float;
    case TypeKind::String:
      return value.kind() == ValueKind::String;
    case TypeKind::Enum:
      return is_element_of(code.enums[described.declaration], value);
    case TypeKind::Event:
      return value.is_null() || value.kind() == ValueKind::Event;
    case TypeKind::Machine:
    case TypeKind::Interface:
      return value.is_null() || value.kind() == ValueKind::Machine;
    case TypeKind::Seq:
      return items_inhabit(code, value, ValueKind::Seq, described);
    case TypeKind::Set:
      return items_inhabit(code, value, ValueKind::Set, described);
    case TypeKind::Map:
      return items_inhabit(code, value, ValueKind::Map, described);
    case TypeKind::Tuple:
    case TypeKind::NamedTuple:
      return items_inhabit(code, value, ValueKind::Tuple, described) &&
             value.tag() == code.type_tags[type] &&
             value.items().size() == described.elements.size();
    default:
      return value.is_null();
  }
}

Value cast(const Code& code, const Value& value, TypeIndex type) {
  std::optional<Value> fitted = recast(code, value, type);
  if (!fitted) {
    throw Failure{ErrorKind::Runtime,
                  "cannot cast " + show(code, value) + " to " + code.type_names[type]};
  }
  if (type != kIntType && code.types[type].kind != TypeKind::Enum) return std::move(*fitted);
  return Value::scalar(ValueKind::Int, fitted->integer(), code.type_tags[type]);
}

Value convert(const Code& code, const Value& value, TypeIndex type) {
  if (code.types[type].kind == TypeKind::Interface) return narrowed(code, value, type);
  if (type == kIntType && value.kind() == ValueKind::Float) {
    return Value::of_int(truncated(value.real()));
  }
  if (type == kFloatType && value.kind() == ValueKind::Int) {
    return Value::of_float(static_cast<double>(value.integer()));
  }
  return cast(code, value, type);
}

}  // namespace plateau::frontend
