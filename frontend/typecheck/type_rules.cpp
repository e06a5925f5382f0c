#include "frontend/typecheck/type_rules.h"

#include <algorithm>

#include "frontend/source/limits.h"
#include "support/text/phrases.h"

namespace plateau::frontend {

bool includes_events(const EventSet& whole, const EventSet& part) {
  return !whole ||
         (part && std::includes(whole->begin(), whole->end(), part->begin(), part->end()));
}

TypeIndex TypeRules::make(const Type& type, Position position) {
  Size size;
  for (const TypeIndex element : type.elements) {
    if (element == kInvalidType) return kInvalidType;
    size.depth = std::max(size.depth, sizes_[element].depth + 1);
    size.parts += sizes_[element].parts;
  }
  if (size.depth > kMaxDefinitionDepth || size.parts > kMaxTypeParts) {
    reporter_.error(position, phrase("this type is too large: the limit is {} levels and {} parts, "
                                     "with aliases written out",
                                     kMaxDefinitionDepth, kMaxTypeParts));
    return kInvalidType;
  }
  const TypeIndex index = program_.types.intern(type);
  if (index == sizes_.size()) sizes_.push_back(size);
  return index;
}

bool TypeRules::accepts(TypeIndex target, TypeIndex source) {
  if (target == source || target == kAnyType || target == kInvalidType || source == kInvalidType) {
    return true;
  }
  if (const auto known = decided_.find({target, source}); known != decided_.end()) {
    return known->second;
  }
  return decided_[{target, source}] = decide(target, source);
}

bool TypeRules::decide(TypeIndex target, TypeIndex source) {
  const Type& to = program_.types[target];
  const Type& from = program_.types[source];
  switch (to.kind) {
    case TypeKind::Data:
      return is_data(source);
    case TypeKind::Event:
      return source == kNullType;
    case TypeKind::Machine:
      return source == kNullType || from.kind == TypeKind::Interface;
    case TypeKind::Interface:
      if (source == kNullType) return program_.dialect == Dialect::P1;
      return from.kind == TypeKind::Interface && program_.interfaces[to.declaration].receives ==
                                                     program_.interfaces[from.declaration].receives;
    default:
      return !to.elements.empty() && to.kind == from.kind && to.field_names == from.field_names &&
             std::equal(to.elements.begin(), to.elements.end(), from.elements.begin(),
                        from.elements.end(),
                        [&](TypeIndex a, TypeIndex b) { return accepts(a, b); });
  }
}

// Data holds no reference through which an event could be sent.
bool TypeRules::is_data(TypeIndex index) {
  const Type& type = program_.types[index];
  if (type.kind == TypeKind::Interface) {
    const EventSet& receives = program_.interfaces[type.declaration].receives;
    return receives && receives->empty();
  }
  return index != kAnyType && index != kMachineType &&
         std::all_of(type.elements.begin(), type.elements.end(),
                     [&](TypeIndex element) { return accepts(kDataType, element); });
}

}  // namespace plateau::frontend
