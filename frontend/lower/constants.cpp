#include "frontend/lower/constants.h"

#include <algorithm>

namespace plateau::frontend {
namespace {

template <typename T>
std::uint32_t number_once(const T& item, std::map<T, std::uint32_t>& numbers,
                          std::vector<T>& items) {
  const auto [found, is_new] = numbers.emplace(item, static_cast<std::uint32_t>(items.size()));
  if (is_new) items.push_back(item);
  return found->second;
}

std::int64_t least_value(const Enum& declared) {
  std::int64_t least = declared.elements.front().value;
  for (const EnumElement& element : declared.elements) least = std::min(least, element.value);
  return least;
}

}  // namespace

Constants::Constants(const Program& program, Code& code) : program_(program), code_(code) {
  code.constant_owners = owners_;
  code.types = program.types;
  code.enums = program.enums;
  code.events = program.events;
  code.type_names.resize(program.types.size());
  event_set(std::nullopt);
  number_once({}, field_names_, code.field_names);
  for (TypeIndex type = 0; type < program.types.size(); ++type) {
    code.type_tags.push_back(tag_of(program.types[type]));
  }
  for (const Event& declared : program.events) name_type(declared.payload);
}

std::uint32_t Constants::tag_of(const Type& type) {
  switch (type.kind) {
    case TypeKind::Enum:
      return type.declaration + 1;
    case TypeKind::Interface:
      return event_set(program_.interfaces[type.declaration].receives);
    case TypeKind::NamedTuple:
      return number_once(type.field_names, field_names_, code_.field_names);
    default:
      return 0;
  }
}

std::uint32_t Constants::event_set(const EventSet& events) {
  return number_once(events, event_sets_, code_.event_sets);
}

void Constants::name_type(TypeIndex type) {
  if (code_.type_names[type].empty()) code_.type_names[type] = type_name(program_, type);
}

Value Constants::keep(const Value& value) {
  if (value.kind() >= ValueKind::String) owners_->push_back(value);
  return value.borrow();
}

Operand Constants::add(const Value& value) {
  code_.constants.push_back(keep(value));
  return {Space::Constant, static_cast<std::uint32_t>(code_.constants.size() - 1)};
}

Operand Constants::event(EventIndex event) {
  return add(event == kNullEvent ? Value() : Value::scalar(ValueKind::Event, event));
}

Value Constants::default_value(TypeIndex type) {
  if (const auto found = defaults_.find(type); found != defaults_.end()) return found->second;
  return defaults_[type] = keep(make_default(type));
}

Value Constants::make_default(TypeIndex type) {
  const Type& described = program_.types[type];
  switch (described.kind) {
    case TypeKind::Bool:
      return Value::of_bool(false);
    case TypeKind::Int:
      return Value::of_int(0);
    case TypeKind::Float:
      return Value::of_float(0);
    case TypeKind::String:
      return Value::of_string("");
    case TypeKind::Enum:
      return Value::scalar(ValueKind::Int, least_value(program_.enums[described.declaration]),
                           code_.type_tags[type]);
    case TypeKind::Seq:
      return Value::compound(ValueKind::Seq, {});
    case TypeKind::Set:
      return Value::compound(ValueKind::Set, {});
    case TypeKind::Map:
      return Value::compound(ValueKind::Map, {});
    case TypeKind::Tuple:
    case TypeKind::NamedTuple: {
      std::vector<Value> fields;
      fields.reserve(described.elements.size());
      for (const TypeIndex field : described.elements) fields.push_back(default_value(field));
      return Value::compound(ValueKind::Tuple, std::move(fields), code_.type_tags[type]);
    }
    default:
      return {};
  }
}

}  // namespace plateau::frontend
