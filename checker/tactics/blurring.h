// A second check, of the program with its comparisons of wide or growing data left to chance.
#pragma once

#include <memory>

#include "abstraction/terms/options.h"
#include "checker/effort/tactic.h"
#include "frontend/automata/program_model.h"

namespace plateau::checker {

// It only ever proves safety. Then `model`, which is of `code`, learns what that proof has met.
std::unique_ptr<Tactic> blurring_tactic(std::shared_ptr<const frontend::Code> code,
                                        frontend::ProgramModel& model,
                                        const abstraction::Options& options,
                                        engine::Budget& budget);

}  // namespace plateau::checker
