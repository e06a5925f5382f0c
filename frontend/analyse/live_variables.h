// Finds the variables and locals that may be read before they are next written.
#pragma once

#include <functional>

#include "frontend/analyse/flow_graph.h"

namespace plateau::frontend {

// Grows Code::facts towards the least solution, also while instructions are gaining inputs.
class LiveVariables {
 public:
  LiveVariables(Code& code, const FlowGraph& graph) : code_(code), graph_(graph) {}

  bool is_live_before(Address address, Operand operand) const;
  bool is_live_after(Address address, Operand operand) const;

  // Visits every instruction, and again whenever more has become live after it. `revise` may give
  // it inputs just before. True if anything became live.
  bool solve(const std::function<void(Address)>& revise = {});

 private:
  bool update(Address address);

  Code& code_;
  const FlowGraph& graph_;
  Facts scratch_;
};

// For code that keeps all its variables: only locals are ever dead.
void find_live_locals(Code& code, const FlowGraph& graph);

}  // namespace plateau::frontend
