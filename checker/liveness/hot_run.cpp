#include "checker/liveness/hot_run.h"

#include <algorithm>
#include <vector>

#include "support/random.h"

namespace plateau::checker {
namespace {

// Each machine has a speed, and a leaning to the first or the last alternative of its choices. Both
// are drawn anew from time to time.
class Tempers {
 public:
  explicit Tempers(Random& random) : random_(random), lifetime_(64U << random.below(6)) {}

  std::size_t pick(const std::vector<std::size_t>& enabled) {
    while (tempers_.size() <= enabled.back()) tempers_.push_back(draw());
    if (random_.below(lifetime_) < tempers_.size())
      tempers_[random_.below(tempers_.size())] = draw();
    std::uint64_t total = 0;
    for (const std::size_t machine : enabled) total += tempers_[machine].speed;
    std::uint32_t ticket = random_.below(total);
    auto machine = enabled.begin();
    while (ticket >= tempers_[*machine].speed) ticket -= tempers_[*machine++].speed;
    return *machine;
  }

  std::uint32_t choose(std::size_t machine, std::uint32_t width) {
    const Temper& temper = tempers_[machine];
    if (random_.below(8) >= temper.leaning) return random_.below(width);
    return temper.leans_to_last ? width - 1 : 0;
  }

 private:
  struct Temper {
    std::uint32_t speed;
    std::uint32_t leaning;  // In eighths.
    bool leans_to_last;
  };

  Temper draw() { return {random_.one_in(4) ? 1U : 256U, random_.below(5), random_.one_in(4)}; }

  Random& random_;
  std::uint32_t lifetime_;
  std::vector<Temper> tempers_;
};

}  // namespace

HotRun play_hot_run(Run& run, std::uint64_t seed, std::uint64_t index, std::uint64_t patience,
                    frontend::Schedule* schedule) {
  Random random(Random(Random(seed).next() ^ index).next());
  const frontend::Execution& execution = run.execution();
  const auto step = [&](std::size_t machine, const frontend::Chooser& choose) {
    return schedule != nullptr ? run.step_into(*schedule, machine, choose)
                               : run.step(machine, choose);
  };
  run.restart();
  Tempers tempers(random);
  const std::uint64_t lopsided = 128U << random.below(6);
  for (std::uint64_t steps = 0; steps < lopsided && !run.over() && run.cost() < 8 * lopsided;
       ++steps) {
    const std::size_t machine = tempers.pick(execution.enabled());
    step(machine, [&](std::uint32_t width) { return tempers.choose(machine, width); });
  }
  std::vector<std::size_t> hot;
  for (std::size_t machine = 0; machine < execution.machine_count(); ++machine) {
    if (execution.hot_for(machine)) hot.push_back(machine);
  }
  std::uint64_t fair = 0;
  const std::uint64_t last_cost = run.cost() + 16 * patience;
  while (!hot.empty() && !run.over() && fair < patience && run.cost() < last_cost) {
    const std::size_t machine = execution.enabled()[random.below(execution.enabled().size())];
    if (step(machine, [&](std::uint32_t width) { return random.below(width); }) ==
        frontend::StepResult::Taken)
      ++fair;
    std::erase_if(
        hot, [&](std::size_t monitor) { return execution.hot_for(monitor).value_or(0) < fair; });
  }
  HotRun result{.failed = run.failed(), .cost = run.cost()};
  if (!hot.empty() && !run.over()) {
    result.hot_monitor = hot.front();
    result.hot_steps = execution.hot_for(hot.front()).value_or(0);
  }
  return result;
}

}  // namespace plateau::checker
