#include "checker/hunt/random_run.h"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <vector>

#include "support/random.h"

namespace plateau::checker {
namespace {

constexpr int kShortestRunLog = 8;
constexpr int kLongestRunLog = 18;

// Every fourth run is four times as long, and so on, so that each length gets a like share.
int run_length_log(std::uint64_t index) {
  return std::min(kLongestRunLog, kShortestRunLog + std::countr_zero(index + 1) / 2 * 2);
}

// Picks the machine that moves.
class MachinePicker {
 public:
  MachinePicker(Random& random, int length_log)
      : random_(random), style_(static_cast<Style>(random.below(3))) {
    // A run may end long before its limit, so the points fall within a horizon of any magnitude.
    const std::uint64_t horizon = 16U << random.below(length_log - 3);
    change_points_.resize(random.below(6));
    for (std::uint32_t& point : change_points_) point = random.below(horizon);
    std::sort(change_points_.begin(), change_points_.end(), std::greater());
  }

  std::size_t pick(const std::vector<std::size_t>& enabled, std::uint64_t step) {
    if (style_ == Style::Uniform) return enabled[random_.below(enabled.size())];
    while (ranks_.size() <= enabled.back()) ranks_.push_back(random_.below(1U << 30));
    return style_ == Style::Weighted ? by_weight(enabled) : by_priority(enabled, step);
  }

  void demote(std::size_t machine) {
    if (style_ == Style::Priority) ranks_[machine] = --lowest_rank_;
  }

 private:
  enum class Style : std::uint8_t {
    Uniform,
    Weighted,  // Some machines are up to 64 times as fast as others, so that queues fill.
    Priority,  // PCT: Burckhardt, Kothari, Musuvathi and Nagarakatte, ASPLOS 2010.
  };

  std::size_t by_weight(const std::vector<std::size_t>& enabled) {
    const auto weight = [&](std::size_t machine) { return 1U << ranks_[machine] % 7; };
    std::uint64_t total = 0;
    for (const std::size_t machine : enabled) total += weight(machine);
    std::uint32_t ticket = random_.below(total);
    auto machine = enabled.begin();
    while (ticket >= weight(*machine)) ticket -= weight(*machine++);
    return *machine;
  }

  std::size_t by_priority(const std::vector<std::size_t>& enabled, std::uint64_t step) {
    const std::size_t first = *std::max_element(
        enabled.begin(), enabled.end(), [&](auto a, auto b) { return ranks_[a] < ranks_[b]; });
    if (!change_points_.empty() && change_points_.back() <= step) {
      change_points_.pop_back();
      demote(first);
    }
    return first;
  }

  Random& random_;
  Style style_;
  std::vector<std::uint32_t> change_points_;  // The next is last.
  std::vector<std::int64_t> ranks_;
  std::int64_t lowest_rank_ = 0;
};

// Answers the program's choices.
class ValuePicker {
 public:
  explicit ValuePicker(Random& random)
      : random_(random), style_(random.below(4)), patience_(2U << random.below(7)) {}

  std::uint32_t pick(std::uint32_t width) {
    if (style_ == kExtreme && !random_.one_in(4)) return random_.one_in(2) ? 0 : width - 1;
    if (style_ != kRepeating) return random_.below(width);
    Answer& last = last_answers_[width % last_answers_.size()];
    if (last.width != width || random_.one_in(patience_)) last = {width, random_.below(width)};
    return last.index;
  }

 private:
  // The other two styles are uniform.
  static constexpr std::uint32_t kExtreme = 0;
  static constexpr std::uint32_t kRepeating = 1;  // Makes keys collide, and loops run long.

  struct Answer {
    std::uint32_t width = 0;
    std::uint32_t index = 0;
  };

  Random& random_;
  std::uint32_t style_;
  std::uint32_t patience_;
  std::array<Answer, 13> last_answers_{};
};

}  // namespace

RunSummary play_random_run(Run& run, std::uint64_t seed, std::uint64_t index,
                           std::uint64_t most_steps, frontend::Schedule* schedule) {
  Random random(Random(Random(seed).next() + index).next());
  const int length_log = run_length_log(index);
  MachinePicker machines(random, length_log);
  ValuePicker values(random);
  double step_width = 1;
  const frontend::Chooser choose = [&](std::uint32_t width) {
    if (width > 2) step_width *= width;
    return values.pick(width);
  };

  RunSummary summary;
  run.restart();
  const std::uint64_t last_cost = run.cost() + (1U << length_log);
  while (!run.over() && run.cost() < last_cost && summary.steps < most_steps) {
    const std::size_t machine = machines.pick(run.execution().enabled(), summary.steps);
    step_width = 1;
    const frontend::StepResult result =
        schedule != nullptr ? run.step_into(*schedule, machine, choose) : run.step(machine, choose);
    summary.widest_step = std::max(summary.widest_step, step_width);
    if (result == frontend::StepResult::Taken) {
      ++summary.steps;
    } else {
      machines.demote(machine);
    }
  }
  summary.failed = run.failed();
  summary.cost = run.cost();
  summary.longest_queue = run.execution().longest_queue();
  return summary;
}

}  // namespace plateau::checker
