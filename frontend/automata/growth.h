// Finds what keeps a search from ending, by sampling the local states and messages that it has met.
#pragma once

#include <vector>

#include "frontend/automata/automata.h"
#include "frontend/automata/findings.h"

namespace plateau::frontend {

std::vector<Growth> find_growth(const Automata& automata);

}  // namespace plateau::frontend
