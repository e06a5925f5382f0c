// The saturation prover, and its share of the effort.
#pragma once

#include <memory>

#include "abstraction/terms/options.h"
#include "checker/effort/tactic.h"
#include "engine/model.h"

namespace plateau::checker {

// Keeps references to the model and the budget.
std::unique_ptr<Tactic> saturation_tactic(engine::Model& model, const abstraction::Options& options,
                                          engine::Budget& budget);

}  // namespace plateau::checker
