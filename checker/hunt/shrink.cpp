#include "checker/hunt/shrink.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>
#include <utility>

#include "checker/hunt/postpone.h"
#include "support/random.h"

namespace plateau::checker {
namespace {

using frontend::Schedule;
using frontend::ScheduledStep;

constexpr std::uint64_t kShrinkingSteps = 1'000'000;

std::pair<std::size_t, std::uint64_t> complexity(const Schedule& schedule) {
  std::uint64_t choices = 0;
  for (const ScheduledStep& step : schedule) {
    choices = std::accumulate(step.choices.begin(), step.choices.end(), choices);
  }
  return {schedule.size(), choices};
}

class Shrinker {
 public:
  Shrinker(const Subject& subject, Schedule& best, const engine::Budget& budget)
      : run_(subject, budget), best_(best) {
    play(best_);
    failure_ = run_.failure();
    longest_queue_ = run_.execution().longest_queue();
  }

  // Length comes first, because a run with its queues held short is harder to cut.
  void shrink() {
    if (!failure_) return;
    simplify();
    spent_ = std::min(spent_, kShrinkingSteps / 4 * 3);  // A long run still gets a turn at this.
    while (has_effort() && shorten_queues()) {
      room_ = longest_queue_;
      simplify();
    }
  }

 private:
  bool has_effort() const { return spent_ < kShrinkingSteps; }

  void simplify() {
    for (bool better = true; better && has_effort();) {
      const auto before = complexity(best_);
      for (const std::string& machine : machines()) drop_steps(machine, best_.size());
      drop_steps("", 1);
      for (const std::string& machine : machines()) drop_steps(machine, 1);
      lower_choices();
      better = complexity(best_) < before;
    }
  }

  // Tries queues of one message, then lengths ever closer to the present one.
  bool shorten_queues() {
    const std::size_t before = longest_queue_;
    for (std::size_t cut = before - std::min<std::size_t>(before, 1); cut > 0 && has_effort();) {
      const std::size_t room = longest_queue_ - cut;
      const bool fits = fit_into(room, QueueOrder::Kept) || fit_into(room, QueueOrder::Free);
      cut = std::min(fits ? cut : cut / 2, std::max<std::size_t>(longest_queue_, 1) - 1);
    }
    return longest_queue_ < before;
  }

  bool fit_into(std::size_t room, QueueOrder order) {
    constexpr std::uint64_t kPlaysPerReordering = 8;  // Its first play records every step.
    const Schedule reordered = postpone_sends(run_, best_, room, order);
    spent_ += kPlaysPerReordering * std::max<std::uint64_t>(run_.cost(), best_.size());
    Schedule played = play(reordered);
    if (!fails_within(room)) return false;
    adopt(std::move(played));
    return true;
  }

  std::set<std::string> machines() const {
    std::set<std::string> names;
    for (const ScheduledStep& step : best_) names.insert(step.machine);
    return names;
  }

  // Tries to do without ever shorter stretches of one machine's steps, or of anyone's.
  void drop_steps(const std::string& machine, std::size_t shortest) {
    const auto counts = [&](const ScheduledStep& step) {
      return machine.empty() || step.machine == machine;
    };
    const auto count = [&]() -> std::size_t {
      return std::count_if(best_.begin(), best_.end(), counts);
    };
    for (std::size_t size = std::bit_ceil(count()); size > 0; size /= 2) {
      for (std::size_t from = 0; from < count() && has_effort();) {
        Schedule candidate;
        std::size_t seen = 0;
        for (const ScheduledStep& step : best_) {
          if (counts(step)) ++seen;
          if (!counts(step) || seen <= from || seen > from + size) candidate.push_back(step);
        }
        const std::size_t length = best_.size();
        attempt(candidate);
        if (best_.size() == length) from += size;
      }
      if (size / 2 < shortest) break;
    }
  }

  void lower_choices() {
    for (std::size_t step = 0; step < best_.size(); ++step) {
      for (std::size_t i = 0; step < best_.size() && i < best_[step].choices.size(); ++i) {
        lower_choice(step, i);
      }
    }
  }

  // Tries 0, then values ever closer to the present one.
  void lower_choice(std::size_t step, std::size_t index) {
    const auto value = [&] {
      return step < best_.size() && index < best_[step].choices.size() ? best_[step].choices[index]
                                                                       : 0;
    };
    for (std::uint32_t cut = value(); cut > 0 && has_effort(); cut = std::min(cut / 2, value())) {
      Schedule candidate = best_;
      candidate[step].choices[index] -= cut;
      attempt(candidate);
    }
  }

  void attempt(const Schedule& candidate) {
    Schedule played = play(candidate);
    if (fails_within(room_) && complexity(played) < complexity(best_)) adopt(std::move(played));
  }

  bool fails_within(std::size_t room) const {
    return run_.failed() && run_.execution().longest_queue() <= room &&
           run_.failure()->is_like(*failure_);
  }

  void adopt(Schedule played) {
    best_ = std::move(played);
    longest_queue_ = run_.execution().longest_queue();
  }

  // Takes those of the steps that still can be taken. Then lets the machines finish, because a
  // deadlock or a hot state shows only at the end of a run.
  Schedule play(const Schedule& wishes) {
    Schedule played;
    run_.restart();
    const std::vector<std::uint32_t> no_choices;
    for (const ScheduledStep& wish : wishes) {
      if (run_.over()) break;
      const auto machine = run_.execution().find_machine(wish.machine);
      const std::vector<std::size_t>& enabled = run_.execution().enabled();
      if (machine && std::binary_search(enabled.begin(), enabled.end(), *machine)) {
        take(played, *machine, wish.choices);
      }
    }
    for (std::size_t turn = played.size(); turn < best_.size() && !run_.over(); ++turn) {
      const std::vector<std::size_t>& enabled = run_.execution().enabled();
      take(played, enabled[turn % enabled.size()], no_choices);
    }
    spent_ += run_.cost() + best_.size() / 4;
    return played;
  }

  // Choices beyond those wished for are 0, and random if that seems to keep a loop going.
  void take(Schedule& played, std::size_t machine, const std::vector<std::uint32_t>& choices) {
    std::size_t made = 0;
    run_.step_into(played, machine, [&](std::uint32_t width) {
      const std::size_t index = made++;
      if (index < choices.size()) return std::min(choices[index], width - 1);
      return index < choices.size() + 16 ? 0 : random_.below(width);
    });
  }

  Run run_;
  Schedule& best_;
  std::optional<Failure> failure_;
  std::size_t longest_queue_ = 0;
  std::size_t room_ = SIZE_MAX;  // No simpler run is worth a queue longer than this.
  Random random_{0};
  std::uint64_t spent_ = 0;
};

}  // namespace

Schedule shrink(const Subject& subject, Schedule failing, const engine::Budget& budget) {
  try {
    Shrinker(subject, failing, budget).shrink();
  } catch (const engine::OutOfBudget&) {
    return failing;
  }
  return failing;
}

}  // namespace plateau::checker
