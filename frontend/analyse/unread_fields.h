// Finds the fields, elements and mapped values that decide nothing, although the tuple or
// collection around them does.
#pragma once

#include "frontend/analyse/value_flow.h"

namespace plateau::frontend {

// `flow` is that of `sliced`, the slice of `code`. Makes `code` write a constant into such parts,
// or nothing, so that slicing it again drops what they were computed from. True if it changed.
bool blank_unread_fields(Code& code, const Code& sliced, ValueFlow& flow);

}  // namespace plateau::frontend
