#pragma once

#include <optional>
#include <string>

#include "checker/trace/run.h"
#include "checker/trace/script.h"

namespace plateau::checker {

// Plays the way into a trap, and goes on with every machine taking its turn until the run comes
// back to where it was: to the same state if it can, and else to the same places in the code. The
// run is left at the end of the script. Nothing if the way does not fit, or an assumption cuts the
// run off.
std::optional<Script> with_fair_round(const Subject& subject, Run& run, frontend::Schedule way_in,
                                      const std::string& spec);

}  // namespace plateau::checker
