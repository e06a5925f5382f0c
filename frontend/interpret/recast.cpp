#include "frontend/interpret/recast.h"

#include <algorithm>
#include <numeric>

#include "frontend/interpret/casts.h"
#include "frontend/value/collections.h"
#include "frontend/value/misfit.h"

namespace plateau::frontend {
namespace {

std::optional<Value> recast_tuple(const Code& code, const Value& sent, TypeIndex type) {
  const std::vector<TypeIndex>& wanted = code.types[type].elements;
  const std::uint32_t tag = code.type_tags[type];
  if (sent.kind() != ValueKind::Tuple || (sent.tag() == 0) != (tag == 0)) return std::nullopt;
  std::vector<Value> remains(sent.items().begin(), sent.items().end());
  std::vector<Value> fields;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const std::optional<std::size_t> place = find_field(code.field_names, sent, tag, i);
    const Value given = place ? std::exchange(remains[*place], {}) : Value();
    std::optional<Value> field = place ? recast(code, given, wanted[i]) : std::nullopt;
    if (field) {
      fields.push_back(std::move(*field));
    } else if (code.loose_types[type]) {
      fields.push_back(place ? misfit(MisfitKind::IllTyped, given) : missing_field());
    } else {
      return std::nullopt;
    }
  }
  if (sent.tag() != tag || remains.size() != wanted.size()) {
    fields.push_back(misfit(MisfitKind::Remains,
                            Value::compound(ValueKind::Tuple, std::move(remains), sent.tag())));
  }
  return Value::compound(ValueKind::Tuple, std::move(fields), tag);
}

// Recast keys may sort differently. The entries keep their order of insertion.
Value sorted_again(const Value& old, const Value& changed) {
  std::vector<std::size_t> sorted(entry_count(changed));
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::sort(sorted, [&](std::size_t one, std::size_t other) {
    return compare(entry_key(changed, one), entry_key(changed, other)) < 0;
  });
  std::vector<Value> items;
  std::vector<std::uint32_t> moved_to(sorted.size());
  for (std::uint32_t entry = 0; entry < sorted.size(); ++entry) {
    moved_to[sorted[entry]] = entry;
    items.push_back(entry_key(changed, sorted[entry]));
    if (changed.kind() != ValueKind::Map) continue;
    items.push_back(changed.items()[item_of_entry(changed, sorted[entry])]);
  }
  std::vector<std::uint32_t> order(sorted.size());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = moved_to[entry_in_order(old, i)];
  Value result = Value::compound(changed.kind(), std::move(items));
  if (!std::ranges::is_sorted(order)) result.edit().set_order(order);
  return result;
}

std::optional<Value> recast_collection(const Code& code, const Value& value, ValueKind kind,
                                       const Type& type) {
  if (value.kind() != kind) return std::nullopt;
  std::vector<Value> items;
  for (const Value& item : value.items()) {
    auto fitted = recast(code, item, type.elements[items.size() % type.elements.size()]);
    if (!fitted) return std::nullopt;
    items.push_back(std::move(*fitted));
  }
  const Value changed = Value::compound(kind, std::move(items));
  return kind == ValueKind::Seq ? changed : sorted_again(value, changed);
}

}  // namespace

std::optional<Value> recast(const Code& code, const Value& value, TypeIndex type) {
  if (inhabits(code, value, type)) return value;
  const Value sent = as_sent(code.field_names, value);
  const Type& described = code.types[type];
  switch (described.kind) {
    case TypeKind::Tuple:
    case TypeKind::NamedTuple:
      return recast_tuple(code, sent, type);
    case TypeKind::Seq:
      return recast_collection(code, sent, ValueKind::Seq, described);
    case TypeKind::Set:
      return recast_collection(code, sent, ValueKind::Set, described);
    case TypeKind::Map:
      return recast_collection(code, sent, ValueKind::Map, described);
    default:
      return inhabits(code, sent, type) ? std::optional(sent) : std::nullopt;
  }
}

}  // namespace plateau::frontend
