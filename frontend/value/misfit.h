// Tuples that were sent in a shape other than the declared one.
//
// Such a tuple is recast to the declared shape, so that fields are still read by place. A field
// that is absent or of another type becomes a Misfit. If the fields' names, order or number were
// different, one more item at the end remembers them: P's `==` and later casts can tell.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "frontend/value/value.h"

namespace plateau::frontend {

using FieldNames = std::vector<std::vector<std::string>>;  // By a tuple's tag.

// The tag of a Misfit.
enum class MisfitKind : std::uint8_t {
  Missing,
  IllTyped,  // Its item is the value.
  Remains,   // Its item is the tuple as it was sent, with null for each field that was taken out.
};

Value missing_field();
Value misfit(MisfitKind kind, Value item);
bool is_misfit(const Value& value, MisfitKind kind);

// Where `tuple` has the field that is at `field` in tuples with this tag.
std::optional<std::size_t> find_field(const FieldNames& names, const Value& tuple,
                                      std::uint32_t tag, std::size_t field);

// Undoes the recasting of this value, but not of its parts.
Value as_sent(const FieldNames& names, const Value& value);

}  // namespace plateau::frontend
