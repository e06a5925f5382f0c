// Gives a value the shape of a type that it does not quite have: see value/misfit.h.
#pragma once

#include <optional>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

// Fields are matched by name. Only the tuples of Code::loose_types may be left with a Misfit;
// anywhere else, a part that does not fit means that there is no result.
std::optional<Value> recast(const Code& code, const Value& value, TypeIndex type);

}  // namespace plateau::frontend
