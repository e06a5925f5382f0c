// Follows up suspects: the states that the search cannot cool within its bound, and those at which
// a fair random run has been hot for long. It reports only what a search from there confirms.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "checker/effort/tactic.h"
#include "checker/trace/run.h"
#include "frontend/automata/program_model.h"

namespace plateau::checker {

// Keeps references to all four. With no seed it makes no random runs.
std::unique_ptr<Tactic> trap_tactic(const Subject& subject, frontend::ProgramModel& model,
                                    const abstraction::Result& search, engine::Budget& budget,
                                    std::optional<std::uint64_t> seed);

}  // namespace plateau::checker
