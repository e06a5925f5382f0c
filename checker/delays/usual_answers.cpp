#include "checker/delays/usual_answers.h"

#include <algorithm>
#include <set>
#include <utility>

#include "checker/delays/outcomes.h"
#include "frontend/interpret/trail.h"

namespace plateau::checker {
namespace {

constexpr std::uint64_t kStepsOfTrial = 4'000;
constexpr std::uint64_t kStepsOfAllTrials = 200'000;

class Trials {
 public:
  Trials(const Subject& subject, const engine::Budget& budget)
      : trail_(*subject.code), run_(subject, budget, &trail_) {}

  std::uint64_t steps() const { return steps_; }

  // Adds the choices that it meets for the first time.
  std::uint64_t merit(UsualAnswers& usual, bool is_last_if_new) {
    run_.restart();
    std::set<frontend::Position> narrowed;
    std::size_t machine = SIZE_MAX;
    while (!run_.over() && run_.cost() < kStepsOfTrial) {
      Outcomes outcomes(narrowed, &usual, 0);
      machine = turn_after(run_.execution(), machine);
      run_.step(machine, [&](std::uint32_t width) {
        const frontend::Position place = run_.execution().place_of_choice();
        usual.try_emplace(place, is_last_if_new);
        return outcomes.answer(width, place);
      });
    }
    steps_ += run_.cost();
    if (run_.failed()) return UINT64_MAX;
    const std::uint64_t marks =
        std::ranges::count(trail_.milestones(), 1, &frontend::Trail::Milestone::count);
    return marks * (run_.over() ? 5 : 4);  // Runs that end can be covered in full.
  }

 private:
  frontend::Trail trail_;
  Run run_;
  std::uint64_t steps_ = 0;
};

}  // namespace

UsualAnswers find_usual_answers(const Subject& subject, const engine::Budget& budget,
                                std::uint64_t& work) {
  Trials trials(subject, budget);
  UsualAnswers best;
  std::uint64_t best_merit = trials.merit(best, false);
  const auto is_better = [&](UsualAnswers tried) {
    if (trials.steps() > kStepsOfAllTrials) return false;
    const std::uint64_t merit = trials.merit(tried, true);
    if (merit <= best_merit) return false;
    best_merit = merit;
    best = std::move(tried);
    return true;
  };
  is_better({});
  for (bool has_gained = true; std::exchange(has_gained, false);) {
    for (const auto& [place, is_last] : UsualAnswers(best)) {
      UsualAnswers changed = best;
      changed[place] = !is_last;
      has_gained = is_better(std::move(changed)) || has_gained;
    }
  }
  work += kWorkPerStep * trials.steps();
  return best;
}

}  // namespace plateau::checker
