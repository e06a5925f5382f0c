// Numbered random runs, played in parallel batches. The find is the failing run with the lowest
// number, and the coverage counts the runs up to it, so neither depends on the threads.
#pragma once

#include <cstdint>
#include <optional>

#include "checker/hunt/limits.h"
#include "checker/terms/result.h"
#include "checker/trace/run.h"
#include "engine/budget.h"
#include "frontend/simulate/schedule.h"

namespace plateau::checker {

class Hunt {
 public:
  // Keeps a reference to the subject.
  Hunt(const Subject& subject, std::uint64_t seed, HuntLimits limits)
      : subject_(subject),
        most_runs_(limits.runs.value_or(UINT64_MAX)),
        most_steps_(limits.steps.value_or(UINT64_MAX)),
        coverage_{.seed = seed} {}

  // Plays until cost() has reached the target, a run has failed, all runs are made or the budget is
  // stopped.
  void advance_to(std::uint64_t target_cost, const engine::Budget& budget);

  bool is_limited() const { return most_runs_ != UINT64_MAX; }
  bool made_all_runs() const { return coverage_.runs >= most_runs_; }
  bool found_bug() const { return found_bug_; }
  // Plays the failing run again. Throws engine::OutOfBudget.
  frontend::Schedule failing_schedule(const engine::Budget& budget) const;

  std::uint64_t cost() const { return cost_; }  // Of the runs that passed.
  double widest_step() const { return widest_step_; }
  double seconds() const { return seconds_; }
  const HuntCoverage& coverage() const { return coverage_; }

 private:
  void play_batch(std::size_t size, const engine::Budget& budget);

  const Subject& subject_;
  std::uint64_t most_runs_;
  std::uint64_t most_steps_;
  HuntCoverage coverage_;
  bool found_bug_ = false;  // In the last run that is covered.
  std::uint64_t cost_ = 0;
  double widest_step_ = 1;
  double seconds_ = 0;
};

}  // namespace plateau::checker
