// Says why the convergence test fails, in the program's terms.
#pragma once

#include <optional>

#include "abstraction/domain/projection.h"
#include "abstraction/terms/result.h"

namespace plateau::abstraction {

// About the spurious state with the fewest messages. Nothing if no dequeue leaves the projection.
std::optional<Obstacle> find_obstacle(Projection& projection, const engine::Search& concrete);

}  // namespace plateau::abstraction
