#include "checker/tactics/hunting.h"

#include <algorithm>

#include "checker/hunt/shrink.h"
#include "engine/concurrent/parallel.h"

namespace plateau::checker {
namespace {

// A step of the hunt takes as long as about this many units of Progress::work.
constexpr std::uint64_t kWorkPerHuntStep = 12;

// Time for the search to better the hunt's trace with a shortest one: at most half a second.
constexpr std::uint64_t kLeastSearchWork = 2'500'000;

// The search enumerates all outcomes of a step at once; the hunt goes first, by a step each.
constexpr double kWideStep = 200;
constexpr double kHopelessStep = 200'000;
constexpr double kLongestHeadStart = 200'000;

constexpr std::uint64_t kLongHuntSteps = 2'000'000;
constexpr std::uint64_t kStepsPerTurn = 500'000;  // For each thread.

class HuntingTactic final : public Tactic {
 public:
  HuntingTactic(Hunt& hunt, const engine::Budget& budget) : hunt_(hunt), budget_(budget) {}

  bool is_due(const Progress& progress) override {
    if (hunt_.found_bug()) return search_had_its_chance(progress);
    return !budget_.stopped() && !hunt_.made_all_runs() && hunt_.cost() < target(progress);
  }

  Finding take_turn(const Progress& progress) override {
    if (hunt_.found_bug()) return {.is_bug = true};
    const std::uint64_t end_of_turn = hunt_.cost() + kStepsPerTurn * engine::worker_count();
    hunt_.advance_to(std::min(target(progress), end_of_turn), budget_);
    if (hunt_.limits().only_uniform) budget_.check();
    return {};
  }

  bool calls_it_off(const Progress& progress) override {
    made_last_run_ = hunt_.made_all_runs() && !hunt_.found_bug() && search_had_its_chance(progress);
    return made_last_run_;
  }

  bool is_light() const override { return true; }

  bool has_failing_run() const override { return hunt_.found_bug(); }
  Script failing_run(engine::Budget& budget) override {
    return Script{shrink(hunt_.subject(), hunt_.failing_schedule(engine::Budget()), budget)};
  }

  void describe(TestResult& result) const override {
    if (made_last_run_) result.stopped = Stop::Schedules;
    result.hunt = hunt_.coverage();
    result.hunt_seconds = hunt_.seconds();
  }

 private:
  static std::uint64_t earned(const Progress& progress) {
    return progress.for_hunts / kWorkPerHuntStep;
  }

  std::uint64_t target(const Progress& progress) const {
    const HuntLimits& limits = hunt_.limits();
    const bool search_gave_up = progress.ending == abstraction::Ending::ModelLimit ||
                                progress.ending == abstraction::Ending::OutOfBudget;
    // Runs that were asked for do not wait for a search that cannot go on.
    if (limits.runs && (search_gave_up || is_search_hopeless())) return UINT64_MAX;
    if (limits.only_uniform || (search_gave_up && limits.until_timeout)) return UINT64_MAX;
    return 1 + earned(progress) + head_start() + (search_gave_up ? kLongHuntSteps : 0);
  }

  bool is_search_hopeless() const {
    return hunt_.limits().only_uniform || hunt_.widest_step() >= kHopelessStep;
  }

  std::uint64_t head_start() const {
    if (hunt_.widest_step() < kWideStep) return 0;
    return static_cast<std::uint64_t>(std::min(hunt_.widest_step(), kLongestHeadStart));
  }

  // To find a shorter run or a verdict. That depends on how far it has come and on the last run,
  // but not on when this is asked.
  bool search_had_its_chance(const Progress& progress) const {
    if (progress.ending || is_search_hopeless()) return true;
    const std::uint64_t due = hunt_.cost() - std::min(hunt_.cost(), head_start());
    return progress.work > kLeastSearchWork && earned(progress) > due + due / 4;
  }

  Hunt& hunt_;
  const engine::Budget& budget_;
  bool made_last_run_ = false;
};

}  // namespace

std::unique_ptr<Tactic> hunting_tactic(Hunt& hunt, const engine::Budget& budget) {
  return std::make_unique<HuntingTactic>(hunt, budget);
}

}  // namespace plateau::checker
