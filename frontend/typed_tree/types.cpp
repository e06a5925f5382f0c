#include "frontend/typed_tree/types.h"

#include <array>
#include <string_view>

#include "frontend/typed_tree/program.h"

namespace plateau::frontend {
namespace {

constexpr std::size_t kLongestTypeName = 200;

void write_type(const Program& program, TypeIndex index, std::string& out);

void write_elements(const Program& program, const Type& type, std::string& out) {
  for (std::size_t i = 0; i < type.elements.size(); ++i) {
    if (i > 0) out += ", ";
    if (out.size() > kLongestTypeName) {
      out += "...";
      return;
    }
    if (type.kind == TypeKind::NamedTuple) out += type.field_names[i] + ": ";
    write_type(program, type.elements[i], out);
  }
}

void write_type(const Program& program, TypeIndex index, std::string& out) {
  constexpr auto kPlainNames = std::to_array<std::string_view>(
      {"null", "bool", "int", "float", "string", "event", "machine", "any", "data", "?"});
  const Type& type = program.types[index];
  if (index < kPlainNames.size()) {
    out += kPlainNames[index];
  } else if (type.kind == TypeKind::Enum) {
    out += program.enums[type.declaration].name;
  } else if (type.kind == TypeKind::Interface) {
    out += program.interfaces[type.declaration].name;
  } else if (type.kind == TypeKind::Foreign) {
    out += program.foreign_types[type.declaration].name;
  } else {
    const bool is_tuple = type.kind == TypeKind::Tuple || type.kind == TypeKind::NamedTuple;
    out += is_tuple                     ? "("
           : type.kind == TypeKind::Seq ? "seq["
           : type.kind == TypeKind::Set ? "set["
                                        : "map[";
    write_elements(program, type, out);
    out += is_tuple ? ")" : "]";
  }
}

}  // namespace

TypeTable::TypeTable() {
  static_assert(static_cast<TypeIndex>(TypeKind::Invalid) == kInvalidType);
  for (TypeIndex index = 0; index <= kInvalidType; ++index) intern({static_cast<TypeKind>(index)});
}

TypeIndex TypeTable::intern(const Type& type) {
  const auto [entry, is_new] = indexes_.try_emplace(type, static_cast<TypeIndex>(types_.size()));
  if (is_new) types_.push_back(entry->first);
  return entry->second;
}

std::string type_name(const Program& program, TypeIndex type) {
  std::string name;
  write_type(program, type, name);
  return name;
}

}  // namespace plateau::frontend
