#include "checker/hunt/random_run.h"

#include <algorithm>
#include <optional>

#include "checker/hunt/pickers.h"

namespace plateau::checker {

// With accounts that begin in debt, a short hunt never opens a cache.
Player::Player(const Subject& subject, const engine::Budget& budget, std::uint64_t bytes_of_cache)
    : code_(*subject.code),
      trail_(code_),
      run_(subject, budget, &trail_, frontend::Caching{-2'000, bytes_of_cache}) {}

RunSummary Player::play(const Route& route, const Features* known, frontend::Schedule* schedule) {
  RunSummary summary;
  run_.restart();
  std::optional<Lookout> lookout;
  if (known != nullptr) lookout.emplace(code_, run_.execution(), trail_, *known, summary.sightings);
  for (const Leg& leg : route) play_leg(leg, lookout ? &*lookout : nullptr, summary, schedule);
  summary.failed = run_.failed();
  summary.ended = run_.over();
  summary.was_resumed = route.size() > 1;
  summary.cost = run_.cost();
  summary.longest_queue = run_.execution().longest_queue();
  summary.marks = marks();
  return summary;
}

void Player::play_leg(const Leg& leg, Lookout* lookout, RunSummary& summary,
                      frontend::Schedule* schedule) {
  constexpr std::uint64_t kMostCostOfUniformRun = 1U << 26;
  // Of one step. A leaning to the answer that goes round a local loop would all but never leave it.
  constexpr std::uint32_t kMostLeaningChoices = 2048;
  Random random(leg.seed);
  MachinePicker machines(random, leg.length_log, leg.is_uniform || leg.is_even);
  ValuePicker values(random, leg.is_uniform || leg.is_even);
  double step_width = 1;
  std::uint32_t choices = 0;
  const frontend::Chooser choose = [&](std::uint32_t width) {
    if (width > 2) step_width *= width;
    if (++choices > kMostLeaningChoices) return random.below(width);
    return values.pick(width, run_.execution().place_of_choice());
  };

  const std::uint64_t first_step = summary.steps;
  const std::uint64_t last_cost =
      run_.cost() + (leg.is_uniform ? kMostCostOfUniformRun : 1U << leg.length_log);
  while (!run_.over() && run_.cost() < last_cost && summary.steps < leg.last_step) {
    const std::size_t machine =
        machines.pick(run_.execution().enabled(), summary.steps - first_step);
    step_width = 1;
    choices = 0;
    if (lookout != nullptr) lookout->before_step(machine);
    const frontend::StepResult result = schedule != nullptr
                                            ? run_.step_into(*schedule, machine, choose)
                                            : run_.step(machine, choose);
    summary.widest_step = std::max(summary.widest_step, step_width);
    if (result == frontend::StepResult::Taken) {
      ++summary.steps;
      if (lookout != nullptr) lookout->after_step(machine);
    } else {
      machines.demote(machine);
    }
  }
}

std::vector<frontend::CodeMark> Player::marks_of(const frontend::Schedule& schedule) {
  run_.restart();
  for (const frontend::ScheduledStep& step : schedule) {
    if (run_.follow(step, nullptr)) break;
  }
  return marks();
}

std::vector<frontend::CodeMark> Player::marks() const {
  std::vector<frontend::CodeMark> passed;
  for (const auto [mark, count] : trail_.milestones()) {
    if (count == 1) passed.push_back(mark);
  }
  return passed;
}

}  // namespace plateau::checker
