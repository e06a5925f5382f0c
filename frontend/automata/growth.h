// Finds what keeps a search from ending, by sampling the local states and messages that it has met.
#pragma once

#include <vector>

#include "frontend/model/automata.h"
#include "frontend/model/findings.h"

namespace plateau::frontend {

std::vector<Growth> find_growth(const Automata& automata);

}  // namespace plateau::frontend
