// Deadlocks and hot ends, among the states of a diagram.
#pragma once

#include <vector>

#include "abstraction/bulk/component.h"
#include "abstraction/diagram/forest.h"

namespace plateau::abstraction::bulk {

// False only if there is no state in which all may be at rest while one must not end.
bool may_end_badly(const diagram::Forest& forest, diagram::Node states,
                   const std::vector<Component>& levels);

}  // namespace plateau::abstraction::bulk
