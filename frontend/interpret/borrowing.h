// The temporaries that can borrow a part of a value, and so count no reference: as in `a[i][j]`,
// the code only looks into them, in a straight line on which the owner is not written.
//
// Such a temporary may dangle once it is dead. So nothing may look at the dead temporaries of a
// state that has been through the quick interpreter, though they may be copied.
#pragma once

#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

// Of Field and Element instructions.
std::vector<Address> find_borrowers(const Code& code);

}  // namespace plateau::frontend
