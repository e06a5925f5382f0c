#include "frontend/lower/type_relations.h"

#include <algorithm>

namespace plateau::frontend {
namespace {

bool names_machine(TypeKind kind) {
  return kind == TypeKind::Machine || kind == TypeKind::Interface;
}

bool admits_null(TypeKind kind) {
  return names_machine(kind) || kind == TypeKind::Null || kind == TypeKind::Event ||
         kind == TypeKind::Any || kind == TypeKind::Data || kind == TypeKind::Foreign;
}

bool is_integral(TypeKind kind) {
  return kind == TypeKind::Int || kind == TypeKind::Enum;
}

template <typename Relation>
bool parts_related(const TypeTable& types, const Type& left, const Type& right, Relation related) {
  return left.kind == right.kind && left.declaration == right.declaration &&
         left.field_names == right.field_names &&
         std::equal(left.elements.begin(), left.elements.end(), right.elements.begin(),
                    right.elements.end(),
                    [&](TypeIndex one, TypeIndex other) { return related(types, one, other); });
}

bool may_share_values(const TypeTable& types, TypeIndex left, TypeIndex right) {
  if (left == kAnyType || left == kDataType || right == kAnyType || right == kDataType) return true;
  const TypeKind one = types[left].kind;
  const TypeKind other = types[right].kind;
  if (admits_null(one) && admits_null(other)) return true;
  if (is_integral(one) && is_integral(other)) return true;
  // An empty collection is of every element type.
  if (one == TypeKind::Seq || one == TypeKind::Set || one == TypeKind::Map) return one == other;
  return parts_related(types, types[left], types[right], may_share_values);
}

}  // namespace

bool always_fits(const TypeTable& types, TypeIndex from, TypeIndex to) {
  if (from == to || to == kAnyType) return true;
  const Type& source = types[from];
  if (from == kNullType) return admits_null(types[to].kind);
  if (names_machine(source.kind)) return names_machine(types[to].kind);
  if (to == kDataType) {
    return from != kAnyType &&
           std::all_of(source.elements.begin(), source.elements.end(),
                       [&](TypeIndex part) { return always_fits(types, part, kDataType); });
  }
  return parts_related(types, source, types[to], always_fits);
}

bool may_share_entries(const TypeTable& types, TypeIndex left, TypeIndex right) {
  return parts_related(types, types[left], types[right], may_share_values);
}

}  // namespace plateau::frontend
