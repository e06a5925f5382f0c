#include "frontend/value/misfit.h"

#include <algorithm>

namespace plateau::frontend {
namespace {

const Value& unwrapped(const Value& value) {
  return is_misfit(value, MisfitKind::IllTyped) ? value.items().front() : value;
}

}  // namespace

Value missing_field() {
  return Value::compound(ValueKind::Misfit, {}, static_cast<std::uint32_t>(MisfitKind::Missing));
}

Value misfit(MisfitKind kind, Value item) {
  return Value::compound(ValueKind::Misfit, {std::move(item)}, static_cast<std::uint32_t>(kind));
}

bool is_misfit(const Value& value, MisfitKind kind) {
  return value.kind() == ValueKind::Misfit && value.tag() == static_cast<std::uint32_t>(kind);
}

std::optional<std::size_t> find_field(const FieldNames& names, const Value& tuple,
                                      std::uint32_t tag, std::size_t field) {
  if (tuple.tag() != tag) {
    const std::vector<std::string>& present = names[tuple.tag()];
    field =
        static_cast<std::size_t>(std::ranges::find(present, names[tag][field]) - present.begin());
  }
  return field < tuple.items().size() ? std::optional(field) : std::nullopt;
}

Value as_sent(const FieldNames& names, const Value& value) {
  if (value.kind() != ValueKind::Tuple) return unwrapped(value);
  const std::span<const Value> fields = value.items();
  const bool has_remains = is_misfit(fields.back(), MisfitKind::Remains);
  const Value& sent = has_remains ? fields.back().items().front() : value;
  std::vector<Value> items(sent.items().begin(), sent.items().end());
  for (std::size_t i = 0; i < fields.size() - (has_remains ? 1 : 0); ++i) {
    if (const auto place = find_field(names, sent, value.tag(), i)) {
      items[*place] = unwrapped(fields[i]);
    }
  }
  return Value::compound(ValueKind::Tuple, std::move(items), sent.tag());
}

}  // namespace plateau::frontend
