// Gives the delay-bounded search a part of what hunts have earned.
#pragma once

#include <memory>

#include "checker/effort/tactic.h"
#include "checker/trace/run.h"

namespace plateau::checker {

// Keeps references to both.
std::unique_ptr<Tactic> delays_tactic(const Subject& subject, const engine::Budget& budget);

}  // namespace plateau::checker
