// Tries whether the search would end if counters were shifted and histories forgotten. On a program
// whose data is bounded these can do harm, so the main search takes them up only once they have
// been seen to work.
#pragma once

#include <memory>

#include "abstraction/terms/options.h"
#include "checker/effort/tactic.h"
#include "frontend/automata/program_model.h"

namespace plateau::frontend {
class Condenser;
}

namespace plateau::checker {

// What the scout has come to.
struct Scouted {
  std::shared_ptr<frontend::Condenser> rules;  // The last that it has tried.
  bool has_decided = false;
};

// Starts from the rules of `model`. Keeps references to the last two.
std::unique_ptr<Tactic> growth_scout(std::shared_ptr<const frontend::Code> code,
                                     frontend::ModelOptions model,
                                     const abstraction::Options& options, engine::Budget& budget,
                                     Scouted& scouted);

}  // namespace plateau::checker
