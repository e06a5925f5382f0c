// The steps of local states, and what messages do to them.
#pragma once

#include <span>
#include <vector>

#include "engine/budget.h"
#include "frontend/automata/automata.h"
#include "frontend/interpret/choice_graph.h"

namespace plateau::frontend {

struct StepOptions {
  bool fail_on_spin = false;
  const engine::Budget* budget = nullptr;
  std::vector<Choices>* choices =
      nullptr;  // If set, and empty, gets the choices that make each step.
};

// No two are equal, and their order is that of their fewest and least choices.
std::vector<engine::Step> find_steps(Automata& automata, engine::LocalId from,
                                     const StepOptions& options);

// As Model::steps_of_all() and Model::receive_all().
void find_steps(Automata& automata, std::span<const engine::LocalId> from,
                const StepOptions& options, engine::StepLists& found);
void find_reactions(Automata& automata, std::span<engine::Receipt> receipts,
                    const engine::Budget& budget);

}  // namespace plateau::frontend
