// The run that shows a bug.
#pragma once

#include <optional>

#include "abstraction/domain/user_invariants.h"
#include "abstraction/terms/result.h"
#include "engine/budget.h"
#include "engine/search/exploration.h"

namespace plateau::abstraction {

// For an exploration that has found an error; frees its states. A reduction can hide the shortest
// run, so the unreduced system is searched too, unless it is far larger.
std::optional<Counterexample> find_counterexample(engine::Exploration& exploration,
                                                  const UserInvariants& invariants,
                                                  engine::Budget& budget);

}  // namespace plateau::abstraction
