// What static types say about the values that they describe at run time.
#pragma once

#include "frontend/typed_tree/types.h"

namespace plateau::frontend {

// Every value of the first type passes a cast to the second.
bool always_fits(const TypeTable& types, TypeIndex from, TypeIndex to);

// False promises that no set or map with an entry in it is of both types.
bool may_share_entries(const TypeTable& types, TypeIndex left, TypeIndex right);

}  // namespace plateau::frontend
