// Gives the random runs and the delay-bounded search their share of the effort. It counts work and
// never reads a clock, so which of them or the search reports a bug is the same on every run.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "checker/delays/delay_hunt.h"
#include "checker/effort/outlook.h"
#include "checker/effort/tactic.h"
#include "checker/hunt/hunt.h"
#include "frontend/bytecode/code.h"

namespace plateau::checker {

// They go on where they were when the search begins again.
struct Hunts {
  Hunts(Subject subject, std::uint64_t seed, const HuntLimits& limits, bool seeks_novelty,
        const engine::Budget& budget)
      : runs(std::move(subject), seed, limits, seeks_novelty, budget),
        outlook(runs.subject().code->instructions.size()) {}

  Hunt runs;
  std::optional<DelayHunt> delays;
  Outlook outlook;
  bool has_told_outlook = false;
  std::optional<frontend::Schedule> shrunk;
  bool shrinking_was_cut_short = false;
  std::optional<std::uint64_t> reduced_chance;  // The work that the search may come to.
  double seconds_beside_runs = 0;
  double seconds_to_shrink = 0;
};

// For a search that follows so much work of others. Keeps references to the other two.
std::unique_ptr<Tactic> hunting_tactic(Hunts& hunts, std::uint64_t earlier_work,
                                       const engine::Budget& budget);

}  // namespace plateau::checker
