// The ways in which a random run takes its decisions. Each picker draws its own when it is made.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "frontend/source/position.h"
#include "support/random.h"

namespace plateau::checker {

// Picks the machine that moves.
class MachinePicker {
 public:
  MachinePicker(Random& random, int length_log, bool is_uniform)
      : random_(random),
        style_(is_uniform ? Style::Uniform : kStyles.at(random.below(kStyles.size()))),
        longest_pause_(32U << random.below(6)) {
    // A run may end long before its limit, so the points fall within a horizon of any magnitude.
    const std::uint64_t horizon = 16U << random.below(length_log - 3);
    change_points_.resize(random.below(6));
    for (std::uint32_t& point : change_points_) point = random.below(horizon);
    std::sort(change_points_.begin(), change_points_.end(), std::greater());
  }

  std::size_t pick(const std::vector<std::size_t>& enabled, std::uint64_t step) {
    if (style_ == Style::Uniform) return enabled[random_.below(enabled.size())];
    while (ranks_.size() <= enabled.back()) ranks_.push_back(new_rank());
    if (style_ == Style::Priority) return by_priority(enabled, step);
    if (style_ == Style::Redrawn) return by_redrawn_priority(enabled);
    if (style_ == Style::Pausing) return with_pause(enabled, step);
    return by_weight(enabled, kNobody);
  }

  void demote(std::size_t machine) {
    if (style_ == Style::Priority) ranks_[machine] = --lowest_rank_;
    end_of_pause_ = 0;
  }

 private:
  enum class Style : std::uint8_t {
    Uniform,
    Weighted,  // Some machines are up to 64 times as fast as others, so that queues fill.
    Priority,  // PCT: Burckhardt, Kothari, Musuvathi and Nagarakatte, ASPLOS 2010.
    Redrawn,   // After each step, so a low one means a long wait, as in partial order sampling.
    Pausing,   // By weight, but one machine after another stands still while the rest go on.
  };

  static constexpr std::array kStyles{Style::Redrawn,  Style::Redrawn, Style::Redrawn,
                                      Style::Pausing,  Style::Pausing, Style::Pausing,
                                      Style::Weighted, Style::Priority};
  static constexpr std::size_t kNobody = SIZE_MAX;

  std::int64_t new_rank() { return random_.below(1U << 30); }

  std::size_t foremost(const std::vector<std::size_t>& enabled) const {
    return *std::ranges::max_element(enabled, {}, [&](auto machine) { return ranks_[machine]; });
  }

  std::size_t by_redrawn_priority(const std::vector<std::size_t>& enabled) {
    const std::size_t first = foremost(enabled);
    ranks_[first] = new_rank();
    return first;
  }

  std::size_t with_pause(const std::vector<std::size_t>& enabled, std::uint64_t step) {
    if (enabled.size() == 1) {
      if (enabled[0] == paused_) end_of_pause_ = 0;
      return enabled[0];
    }
    if (step >= end_of_pause_) {
      paused_ = enabled[random_.below(enabled.size())];
      end_of_pause_ = step + 1 + random_.below(longest_pause_);
    }
    return by_weight(enabled, paused_);
  }

  std::size_t by_weight(const std::vector<std::size_t>& enabled, std::size_t left_out) {
    const auto weight = [&](std::size_t machine) {
      return machine == left_out ? 0 : 1U << ranks_[machine] % 7;
    };
    std::uint64_t total = 0;
    for (const std::size_t machine : enabled) total += weight(machine);
    std::uint32_t ticket = random_.below(total);
    auto machine = enabled.begin();
    while (ticket >= weight(*machine)) ticket -= weight(*machine++);
    return *machine;
  }

  std::size_t by_priority(const std::vector<std::size_t>& enabled, std::uint64_t step) {
    const std::size_t first = foremost(enabled);
    if (!change_points_.empty() && change_points_.back() <= step) {
      change_points_.pop_back();
      demote(first);
    }
    return first;
  }

  Random& random_;
  Style style_;
  std::uint32_t longest_pause_;  // In steps.
  std::uint64_t end_of_pause_ = 0;
  std::size_t paused_ = kNobody;
  std::vector<std::uint32_t> change_points_;  // The next is last.
  std::vector<std::int64_t> ranks_;
  std::int64_t lowest_rank_ = 0;
};

// Answers the program's choices.
class ValuePicker {
 public:
  ValuePicker(Random& random, bool is_uniform)
      : random_(random),
        style_(is_uniform ? kUniform : random.below(kStyles)),
        patience_(2U << random.below(7)),
        habits_(random.next()) {}

  std::uint32_t pick(std::uint32_t width, frontend::Position place) {
    if (style_ >= kByHabit) return by_habit(width, place);
    if (style_ == kExtreme && !random_.one_in(4)) return random_.one_in(2) ? 0 : width - 1;
    if (style_ != kRepeating) return random_.below(width);
    Answer& last = last_answers_[width % last_answers_.size()];
    if (last.width != width || random_.one_in(patience_)) last = {width, random_.below(width)};
    return last.index;
  }

 private:
  static constexpr std::uint32_t kExtreme = 0;
  static constexpr std::uint32_t kRepeating = 1;  // Makes keys collide, and loops run long.
  static constexpr std::uint32_t kUniform = 2;    // And so is the fourth.
  static constexpr std::uint32_t kByHabit = 4;    // And so is the sixth.
  static constexpr std::uint32_t kStyles = 6;

  struct Answer {
    std::uint32_t width = 0;
    std::uint32_t index = 0;
  };

  // Each place leans to its first value, its last or neither for the whole run. So some runs lose
  // no message, and some take the smallest steps there are.
  std::uint32_t by_habit(std::uint32_t width, frontend::Position place) {
    const std::uint64_t number =
        std::uint64_t{place.file} << 48 ^ std::uint64_t{place.line} << 16 ^ place.column;
    const std::uint32_t habit = Random(habits_ + number).below(3);
    if (habit == 2 || random_.one_in(std::uint64_t{4} * patience_)) return random_.below(width);
    return habit == 0 ? 0 : width - 1;
  }

  Random& random_;
  std::uint32_t style_;
  std::uint32_t patience_;
  std::uint64_t habits_;
  std::array<Answer, 13> last_answers_{};
};

}  // namespace plateau::checker
