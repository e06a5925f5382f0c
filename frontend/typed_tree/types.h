// P's types, interned: aliases are resolved, and types of the same structure share one index.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "frontend/typed_tree/indexes.h"

namespace plateau::frontend {

enum class TypeKind : std::uint8_t {
  Null,  // Of `null`, of an absent payload, and of a function that returns nothing.
  Bool,
  Int,
  Float,
  String,
  Event,
  Machine,
  Any,
  Data,
  Invalid,    // Of an expression with an error. A loaded program uses it nowhere.
  Enum,       // `declaration` is an EnumIndex.
  Interface,  // `declaration` is an InterfaceIndex. A machine's name is one too.
  Foreign,    // `declaration` indexes Program::foreign_types. Its only value is null.
  Seq,        // One element.
  Set,        // One element.
  Map,        // Two elements: key and value.
  Tuple,
  NamedTuple,
};

// The types without parts have fixed indexes.
constexpr TypeIndex kNullType = 0;
constexpr TypeIndex kBoolType = 1;
constexpr TypeIndex kIntType = 2;
constexpr TypeIndex kFloatType = 3;
constexpr TypeIndex kStringType = 4;
constexpr TypeIndex kEventType = 5;
constexpr TypeIndex kMachineType = 6;
constexpr TypeIndex kAnyType = 7;
constexpr TypeIndex kDataType = 8;
constexpr TypeIndex kInvalidType = 9;

struct Type {
  TypeKind kind = TypeKind::Null;
  std::uint32_t declaration = 0;
  std::vector<TypeIndex> elements;       // Each is less than this type's own index.
  std::vector<std::string> field_names;  // NamedTuple: one for each element.

  friend auto operator<=>(const Type&, const Type&) = default;
};

class TypeTable {
 public:
  TypeTable();

  // Invalidates references to types.
  TypeIndex intern(const Type& type);

  const Type& operator[](TypeIndex index) const { return types_[index]; }
  std::size_t size() const { return types_.size(); }

 private:
  std::vector<Type> types_;
  std::map<Type, TypeIndex> indexes_;
};

}  // namespace plateau::frontend
