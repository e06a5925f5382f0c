// P's `as` and `to`. A value that does not fit is thrown as a Failure.
#pragma once

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

bool inhabits(const Code& code, const Value& value, TypeIndex type);
Value cast(const Code& code, const Value& value, TypeIndex type);
Value convert(const Code& code, const Value& value, TypeIndex type);

}  // namespace plateau::frontend
