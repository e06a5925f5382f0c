// Numbered random runs, played in parallel batches and counted in their order. The find is the
// failing run with the lowest number, so nothing here depends on the threads.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "checker/hunt/limits.h"
#include "checker/hunt/planner.h"
#include "checker/terms/result.h"
#include "checker/trace/run.h"
#include "engine/budget.h"
#include "frontend/simulate/schedule.h"

namespace plateau::checker {

class Hunt {
 public:
  // Keeps a reference to the budget.
  Hunt(Subject subject, std::uint64_t seed, const HuntLimits& limits, bool seeks_novelty,
       const engine::Budget& budget);

  void limit_caches(std::uint64_t bytes) { bytes_of_caches_ = std::min(bytes_of_caches_, bytes); }

  // Counts runs until cost() has reached the target, a run has failed, all runs are made or the
  // budget is stopped.
  void advance_to(std::uint64_t target_cost);

  const Subject& subject() const { return subject_; }
  const HuntLimits& limits() const { return limits_; }
  bool made_all_runs() const { return coverage_.runs >= limits_.runs.value_or(UINT64_MAX); }
  bool found_bug() const { return failing_route_.has_value(); }
  // Plays the failing run again, whatever the budget says.
  frontend::Schedule failing_schedule() const;

  std::uint64_t cost() const { return cost_; }  // Of the runs that passed.
  double widest_step() const { return widest_step_; }
  bool has_cut_a_run() const { return has_cut_a_run_; }
  double seconds() const { return seconds_; }
  const HuntCoverage& coverage() const { return coverage_; }
  // Those passed by the runs that began below this cost.
  std::vector<frontend::CodeMark> marks_within(std::uint64_t most_cost) const;

 private:
  std::size_t batch_size(std::uint64_t target_cost) const;
  void play_batch(std::size_t size);
  void count(const RunSummary& summary);

  Subject subject_;
  HuntLimits limits_;
  const engine::Budget& budget_;
  Planner planner_;
  std::vector<std::unique_ptr<Player>> players_;  // By worker. They keep their caches.
  std::deque<RunSummary> uncounted_;
  HuntCoverage coverage_;
  std::vector<std::uint64_t> costs_of_marks_;    // By mark: the cost before its first run.
  std::optional<Route> failing_route_;           // Of the last run that is covered.
  std::uint64_t bytes_of_caches_ = 256'000'000;  // Of all players.
  std::uint64_t cost_ = 0;
  double widest_step_ = 1;
  bool has_cut_a_run_ = false;
  double seconds_ = 0;
};

}  // namespace plateau::checker
