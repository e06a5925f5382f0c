#include "checker/tactics/hunting.h"

#include <algorithm>
#include <utility>

#include "checker/hunt/hunt.h"
#include "checker/hunt/shrink.h"

namespace plateau::checker {
namespace {

// A step of the hunt takes as long as about twelve units of Progress::work on a model with few
// local states, whose search runs from the processor's caches, and as five to ten on the others.
constexpr std::uint64_t kWorkPerHuntStep = 320;
constexpr std::uint64_t kWorkPerHuntStepWithManyLocalStates = 96;
constexpr std::uint64_t kManyLocalStates = 1'000;

// Time for the search to better the hunt's trace with a shortest one: at most half a second.
constexpr std::uint64_t kLeastSearchWork = 2'500'000;

// The search enumerates all outcomes of a step at once; the hunt goes first, by a step each.
constexpr double kWideStep = 200;
constexpr double kHopelessStep = 200'000;
constexpr double kLongestHeadStart = 200'000;

constexpr std::uint64_t kLongHuntSteps = 2'000'000;

class HuntingTactic final : public Tactic {
 public:
  HuntingTactic(const Subject& subject, std::uint64_t seed, HuntLimits limits,
                const engine::Budget& budget, std::function<std::uint64_t()> local_states)
      : subject_(subject),
        hunt_(subject, seed, limits),
        budget_(budget),
        local_states_(std::move(local_states)) {}

  bool is_due(const Progress& progress) override {
    if (hunt_.found_bug()) return search_had_its_chance(progress);
    if (budget_.stopped() || hunt_.made_all_runs()) return false;
    if (progress.ending)
      return !has_hunted_on_ && progress.ending != abstraction::Ending::BoundReached &&
             progress.ending != abstraction::Ending::Decided;
    if (goes_alone(progress)) return true;
    // Waiting until an eighth more is due makes batches large enough to share among threads.
    return hunt_.cost() + hunt_.cost() / 8 <= earned(progress) + head_start();
  }

  Finding take_turn(const Progress& progress) override {
    if (hunt_.found_bug()) return {.is_bug = true};
    has_hunted_on_ = progress.ending.has_value();
    std::uint64_t target =
        has_hunted_on_ ? hunt_.cost() + kLongHuntSteps : earned(progress) + head_start() + 1;
    if (goes_alone(progress)) target = UINT64_MAX;
    hunt_.advance_to(target, budget_);
    return {};
  }

  bool calls_it_off(const Progress& progress) override {
    made_last_run_ = hunt_.made_all_runs() && !hunt_.found_bug() && search_had_its_chance(progress);
    return made_last_run_;
  }

  bool is_light() const override { return true; }

  std::optional<Script> failing_run(engine::Budget& budget) override {
    if (!hunt_.found_bug()) return std::nullopt;
    return Script{shrink(subject_, hunt_.failing_schedule(engine::Budget()), budget)};
  }

  void describe(TestResult& result) const override {
    if (made_last_run_) result.stopped = Stop::Schedules;
    result.hunt = hunt_.coverage();
    result.hunt_seconds = hunt_.seconds();
  }

 private:
  std::uint64_t earned(const Progress& progress) const {
    return progress.work / (local_states_() < kManyLocalStates
                                ? kWorkPerHuntStep
                                : kWorkPerHuntStepWithManyLocalStates);
  }

  // Runs that were asked for do not wait for a search that cannot go on.
  bool goes_alone(const Progress& progress) const {
    return hunt_.is_limited() && (progress.ending || hunt_.widest_step() >= kHopelessStep);
  }

  std::uint64_t head_start() const {
    if (hunt_.widest_step() < kWideStep) return 0;
    return static_cast<std::uint64_t>(std::min(hunt_.widest_step(), kLongestHeadStart));
  }

  // To find a shorter run or a verdict. That depends on how far it has come and on the last run,
  // but not on when this is asked.
  bool search_had_its_chance(const Progress& progress) const {
    if (progress.ending || hunt_.widest_step() >= kHopelessStep) return true;
    const std::uint64_t due = hunt_.cost() - std::min(hunt_.cost(), head_start());
    return progress.work > kLeastSearchWork && earned(progress) > due + due / 4;
  }

  const Subject& subject_;
  Hunt hunt_;
  const engine::Budget& budget_;
  std::function<std::uint64_t()> local_states_;
  bool made_last_run_ = false;
  bool has_hunted_on_ = false;  // After the search ran out of memory or met a limit.
};

}  // namespace

std::unique_ptr<Tactic> hunting_tactic(const Subject& subject, std::uint64_t seed,
                                       HuntLimits limits, const engine::Budget& budget,
                                       std::function<std::uint64_t()> local_states) {
  return std::make_unique<HuntingTactic>(subject, seed, limits, budget, std::move(local_states));
}

}  // namespace plateau::checker
