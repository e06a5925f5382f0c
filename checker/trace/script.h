// The steps of a run, as they were recorded.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "frontend/simulate/schedule.h"

namespace plateau::checker {

// The part of a step that other machines can see. Payloads are left out: a fix may change them.
struct Operation {
  std::string action;
  std::string event;
  std::string target;
  bool is_observed = false;
};

// That a spec cannot cool after a run, whose last steps are one fair round.
struct TrapClaim {
  std::string spec;
  std::size_t repeats_from = 0;
};

struct Script {
  frontend::Schedule schedule;
  std::vector<Operation> operations;  // What each step did when it was recorded; may be empty.
  // Release 1.0 let other machines move before an announcement, and before a spec saw a send.
  bool splits_blocks = false;
  std::optional<TrapClaim> trap;
};

// For a script that splits blocks: the same steps, with each enqueue or creation put off until just
// before the specs see the rest of its block, where no step in between could tell.
Script with_blocks_begun_late(const Script& script);

}  // namespace plateau::checker
