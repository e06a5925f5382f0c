// Finds the variables and locals that may be read before they are next written.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/budget.h"
#include "frontend/analyse/flow_graph.h"
#include "frontend/analyse/sweeps.h"

namespace plateau::frontend {

// Exact liveness can take instructions times slots, as when a long loop shifts values along its
// locals. So it is allowed work in proportion to the code, and then gives way to the coarse kind.
enum class Liveness : bool {
  Exact,
  Coarse,  // A variable or named local that is read anywhere is live everywhere.
};

// Grows Code::facts towards the least solution, also while instructions are gaining inputs.
class LiveVariables {
 public:
  using Hook = std::function<void(Address)>;

  // `writes` has the same instructions as `code`, with every result that they may come to have.
  // What was live in `code` is forgotten.
  LiveVariables(Code& code, const Code& writes, const FlowGraph& graph, Liveness kind,
                engine::Budget& budget);

  bool is_live_before(Address address, Operand operand) const;
  bool is_live_after(Address address, Operand operand) const;

  void ignore_variables() { follows_variables_ = false; }

  // Has the instruction visited again.
  void schedule(Address address);

  // Visits every instruction, and again whenever more has become live after it. `revise` may give
  // it inputs just before. `on_growth` hears where more locals have become live. False if Exact has
  // run out of work.
  bool solve(const Hook& revise = {}, const Hook& on_growth = {});

 private:
  struct Live {
    SlotSet variables;
    SlotSet locals;
  };

  bool is_coarse(Address address, Operand operand) const;
  std::size_t owner(Address address, Operand operand) const;
  void find_writers(const Code& writes);
  void need(Address address, Operand operand, const Hook& on_growth);
  void update(Address address, const Hook& on_growth);
  void spread_needed();

  Code& code_;
  const FlowGraph& graph_;
  Liveness kind_;
  bool follows_variables_ = true;
  engine::Budget& budget_;
  std::uint64_t work_ = 0;
  std::vector<Live> after_;
  Sweeps due_;

  // For Coarse, by owner: each function, then each machine.
  std::vector<SlotSet> needed_;
  std::vector<std::vector<std::vector<Address>>> writers_;
};

// For code that keeps all its variables: only locals are ever dead.
void find_live_locals(Code& code, const FlowGraph& graph, engine::Budget& budget);

}  // namespace plateau::frontend
