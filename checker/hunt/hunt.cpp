#include "checker/hunt/hunt.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <vector>

#include "checker/hunt/random_run.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {

void Hunt::advance_to(std::uint64_t target_cost, const engine::Budget& budget) {
  constexpr std::uint64_t kLargestBatch = 16'384;
  const Stopwatch clock;
  while (!found_bug_ && !made_all_runs() && cost_ < target_cost && !budget.stopped()) {
    const std::uint64_t runs = coverage_.runs;
    const std::uint64_t missing = runs == 0 ? 0 : (target_cost - cost_) / (cost_ / runs);
    play_batch(1 + std::min({missing, runs, kLargestBatch, most_runs_ - runs - 1}), budget);
  }
  seconds_ += clock.seconds();
}

void Hunt::play_batch(std::size_t size, const engine::Budget& budget) {
  std::vector<std::optional<RunSummary>> summaries(size);
  std::atomic<std::size_t> next = 0;
  // Runs are handed out in order, so after a failure all that are still to begin are later ones.
  const auto play_runs = [&](std::size_t) {
    try {
      Run run(subject_, budget);
      for (std::size_t i = next++; i < size; i = next++) {
        summaries[i] = play_random_run(run, coverage_.seed, coverage_.runs + i, most_steps_);
        if (summaries[i]->failed) next = size;
      }
    } catch (const engine::OutOfBudget&) {
      next = size;
    }
  };
  const auto threads = static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
  tbb::parallel_for(std::size_t{0}, std::min(size, threads), play_runs);

  for (const std::optional<RunSummary>& summary : summaries) {
    if (!summary || found_bug_) break;
    found_bug_ = summary->failed;
    if (!found_bug_) cost_ += summary->cost;
    widest_step_ = std::max(widest_step_, summary->widest_step);
    ++coverage_.runs;
    coverage_.steps += summary->steps;
    coverage_.longest_run = std::max(coverage_.longest_run, summary->steps);
    coverage_.longest_queue = std::max(coverage_.longest_queue, summary->longest_queue);
  }
}

frontend::Schedule Hunt::failing_schedule(const engine::Budget& budget) const {
  Run run(subject_, budget);
  frontend::Schedule schedule;
  play_random_run(run, coverage_.seed, coverage_.runs - 1, most_steps_, &schedule);
  return schedule;
}

}  // namespace plateau::checker
