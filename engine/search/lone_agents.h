// Applies the reduction to a batch: finds the states in which one machine's steps are enough.
#pragma once

#include <array>
#include <cstdint>

#include "engine/search/reduction.h"
#include "engine/search/survey.h"

namespace plateau::engine {

// By row: the one agent that moves, or null if all do.
using LoneAgents = std::array<const Agent*, kMaxRows>;

// Takes the rows of those states from all other agents.
void choose_lone_agents(Reduction& reduction, std::uint32_t bound, Survey& survey, LoneAgents& lone,
                        std::array<bool, kMaxRows>& blocked);

}  // namespace plateau::engine
