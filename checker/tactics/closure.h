// Gives the closure prover its share of the effort.
#pragma once

#include <memory>

#include "abstraction/terms/options.h"
#include "checker/effort/tactic.h"
#include "engine/model.h"
#include "engine/pace.h"

namespace plateau::checker {

// Keeps references to all three.
std::unique_ptr<Tactic> closure_tactic(engine::Model& model, const abstraction::Options& options,
                                       engine::Pace& pace);

}  // namespace plateau::checker
