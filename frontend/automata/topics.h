#pragma once

#include <span>
#include <vector>

#include "frontend/automata/automata.h"
#include "frontend/condense/condenser.h"

namespace plateau::frontend {

// See engine::Model::topics. Two messages share a topic if one may write what the other may touch.
std::vector<engine::Topic> find_topics(Automata& automata, Condenser* rules, engine::LocalId start,
                                       std::span<const engine::MessageId> messages);

}  // namespace plateau::frontend
