// Finds what grows all through a long random run. A search alone cannot tell that from what is
// finite, since any value takes new forms while the search gets deeper.
#pragma once

#include <memory>
#include <vector>

#include "frontend/automata/findings.h"
#include "frontend/bytecode/code.h"

namespace plateau::frontend {

// Without remedies. Takes a small, fixed amount of work, and always gives the same.
std::vector<Growth> find_steady_growth(const std::shared_ptr<const Code>& code);

}  // namespace plateau::frontend
