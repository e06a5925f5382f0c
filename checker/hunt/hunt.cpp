#include "checker/hunt/hunt.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "engine/concurrent/parallel.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {

Hunt::Hunt(Subject subject, std::uint64_t seed, const HuntLimits& limits, bool seeks_novelty,
           const engine::Budget& budget)
    : subject_(std::move(subject)),
      limits_(limits),
      budget_(budget),
      planner_(seed, limits, seeks_novelty, subject_.code->instructions.size()),
      coverage_{.seed = seed},
      costs_of_marks_(frontend::mark_count(*subject_.code), UINT64_MAX) {}

void Hunt::advance_to(std::uint64_t target_cost) {
  const TimeSpent timer(seconds_);
  while (!found_bug() && !made_all_runs() && cost_ < target_cost) {
    if (uncounted_.empty() && !budget_.stopped()) play_batch(batch_size(target_cost));
    if (uncounted_.empty()) return;
    count(uncounted_.front());
    uncounted_.pop_front();
  }
}

// Some runs are played before they are due, so that a batch is worth sharing among threads.
std::size_t Hunt::batch_size(std::uint64_t target_cost) const {
  const std::uint64_t runs = coverage_.runs;
  const std::uint64_t missing = runs == 0 ? 0 : (target_cost - cost_) / (cost_ / runs);
  const std::uint64_t end =
      std::min(planner_.end_of_generation(), limits_.runs.value_or(UINT64_MAX));
  return std::min(1 + std::max(missing, runs / 8), end - runs);
}

void Hunt::play_batch(std::size_t size) {
  std::vector<std::optional<RunSummary>> summaries(size);
  constexpr std::size_t kFewPlayers = 8;
  players_.resize(engine::worker_count());
  std::atomic<std::size_t> next = 0;
  // Runs are handed out in order, so after a failure all that are still to begin are later ones.
  engine::parallel_for(std::min(size, engine::worker_count()), [&](std::size_t,
                                                                   std::size_t worker) {
    try {
      if (!players_[worker])
        players_[worker] = std::make_unique<Player>(
            subject_, budget_, bytes_of_caches_ / std::max(players_.size(), kFewPlayers));
      Player& player = *players_[worker];
      for (std::size_t i = next++; i < size; i = next++) {
        RunSummary& summary =
            summaries[i].emplace(player.play(planner_.route(coverage_.runs + i), planner_.known()));
        std::erase_if(summary.marks,
                      [&](auto mark) { return costs_of_marks_[mark] != UINT64_MAX; });
        summary.marks.shrink_to_fit();
        if (summary.failed) next = size;
      }
    } catch (const engine::OutOfBudget&) {
      next = size;
    }
  });
  for (std::optional<RunSummary>& summary : summaries) {
    if (!summary) break;
    uncounted_.push_back(std::move(*summary));
  }
}

void Hunt::count(const RunSummary& summary) {
  for (const frontend::CodeMark mark : summary.marks)
    costs_of_marks_[mark] = std::min(costs_of_marks_[mark], cost_);
  if (summary.failed) {
    failing_route_ = planner_.route(coverage_.runs);
  } else {
    cost_ += summary.cost;
    planner_.learn(coverage_.runs, summary);
  }
  widest_step_ = std::max(widest_step_, summary.widest_step);
  has_cut_a_run_ = has_cut_a_run_ || !summary.ended;
  ++coverage_.runs;
  coverage_.steps += summary.steps;
  coverage_.longest_run = std::max(coverage_.longest_run, summary.steps);
  coverage_.longest_queue = std::max(coverage_.longest_queue, summary.longest_queue);
}

frontend::Schedule Hunt::failing_schedule() const {
  const engine::Budget unlimited;
  frontend::Schedule schedule;
  if (failing_route_) Player(subject_, unlimited).play(*failing_route_, nullptr, &schedule);
  return schedule;
}

std::vector<frontend::CodeMark> Hunt::marks_within(std::uint64_t most_cost) const {
  std::vector<frontend::CodeMark> marks;
  for (frontend::CodeMark mark = 0; mark < costs_of_marks_.size(); ++mark) {
    if (costs_of_marks_[mark] < most_cost) marks.push_back(mark);
  }
  return marks;
}

}  // namespace plateau::checker
