// Tells what has kept a search from ending: data that grows, data that is wide, or schedules.
#pragma once

#include <cstdint>

#include "frontend/automata/automata.h"
#include "frontend/automata/findings.h"

namespace plateau::frontend {

class Condenser;

// The rules, if any, are the last that were tried.
Diagnosis diagnose(const Automata& automata, std::uint64_t states, const Condenser* rules);

}  // namespace plateau::frontend
