#include "checker/tactics/hunting.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "checker/shrink/shrink.h"
#include "engine/concurrent/parallel.h"
#include "frontend/bytecode/code.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {
namespace {

// Time for the search to better the hunt's trace with a shortest one.
constexpr std::uint64_t kLeastSearchWork = 2'500'000;
// It seldom can, unless the program is small, or the hunt's run is short or has few rivals.
constexpr std::size_t kInstructionsOfSmallProgram = 200;
constexpr std::size_t kShortRun = 20;
constexpr double kFewRuns = 1e6;
// A run of middling length gets a brief look, since it may only have shrunk badly.
constexpr std::size_t kLongRun = 100;
constexpr std::uint64_t kBriefSearchWork = 300'000;
// The first states of a large program cost much work, since all their steps are new.
constexpr std::uint64_t kFewStates = 10'000;

// The search enumerates all outcomes of a step at once; the hunt goes first, by a step each.
constexpr double kWideStep = 200;
constexpr double kHopelessStep = 200'000;
constexpr double kLongestHeadStart = 200'000;

constexpr std::uint64_t kLongHuntSteps = 4'000'000;
constexpr std::uint64_t kStepsPerTurn = 500'000;  // For each thread.

// A check that will soon have a verdict has no use for a guarantee. The rest are in steps too.
constexpr std::uint64_t kStepsBeforeDelays = 700'000;
constexpr std::uint64_t kSliceOfDelays = 170'000;
constexpr std::uint64_t kDelaysAtFullShare = 1'500'000;

// If all had as many ways to go on at each step as this one.
bool has_few_rivals(const frontend::Schedule& schedule, const Subject& subject) {
  const engine::Budget unlimited;
  Run run(subject, unlimited);
  double runs = 1;
  for (const frontend::ScheduledStep& step : schedule) {
    runs *= static_cast<double>(run.execution().enabled().size());
    std::size_t made = 0;
    run.step(run.execution().find_machine(step.machine).value(), [&](std::uint32_t width) {
      runs *= width;
      return step.choices.at(made++);
    });
    if (runs > kFewRuns) return false;
  }
  return true;
}

class HuntingTactic final : public Tactic {
 public:
  HuntingTactic(Hunts& hunts, std::uint64_t earlier_work, const engine::Budget& budget)
      : hunts_(hunts),
        hunt_(hunts.runs),
        delays_(hunts.delays ? &*hunts.delays : nullptr),
        earlier_work_(earlier_work),
        budget_(budget) {}

  bool is_due(const Progress& progress) override {
    if (has_failing_run()) return must_shrink_now() || search_had_its_chance(progress);
    return !budget_.stopped() && !hunt_.made_all_runs() && spent() < target(progress);
  }

  Finding take_turn(const Progress& progress) override {
    if (has_failing_run()) {
      if (must_shrink_now()) shrink_now();
      return {.is_bug = search_had_its_chance(progress)};
    }
    if (hunt_.cost() >= start_of_next_slice()) {
      search_with_delays();
    } else {
      const std::uint64_t turn =
          std::min(target(progress) - spent(), kStepsPerTurn * engine::worker_count());
      hunt_.advance_to(std::min(hunt_.cost() + turn, start_of_next_slice()));
    }
    if (hunt_.limits().only_uniform) budget_.check();
    // The first turns come before the search, so this does not depend on timing.
    if (spent() >= target(progress) && !std::exchange(hunts_.has_told_outlook, true))
      hunts_.outlook.note_runs(hunt_.coverage().longest_run, !hunt_.has_cut_a_run());
    return {};
  }

  bool calls_it_off(const Progress& progress) override {
    made_last_run_ = hunt_.made_all_runs() && !has_failing_run() && search_had_its_chance(progress);
    return made_last_run_;
  }

  bool is_light() const override { return true; }

  bool has_failing_run() const override { return hunt_.found_bug() || delayed_bug() != nullptr; }
  Script failing_run(engine::Budget& budget) override {
    if (!hunts_.shrunk || hunts_.shrinking_was_cut_short) hunts_.shrunk = shrunk_within(budget);
    return Script{*hunts_.shrunk};
  }

  void describe(TestResult& result) const override {
    if (made_last_run_) result.stopped = Stop::Schedules;
    result.hunt = hunt_.coverage();
    result.hunt_seconds = hunts_.seconds_beside_runs + hunt_.seconds();
    result.search.seconds.trace += hunts_.seconds_to_shrink;
    if (delayed_bug() != nullptr && !result.trace) result.found_with_delays = delayed_bug()->delays;
    if (delays_ != nullptr && !has_failing_run() &&
        (result.verdict == Verdict::Unknown || result.verdict == Verdict::Bounded))
      result.delays = delays_->coverage();
  }

 private:
  static std::uint64_t earned(const Progress& progress) {
    return progress.for_hunts / kWorkPerStep;
  }

  std::uint64_t steps_of_delays() const {
    return delays_ != nullptr ? delays_->work() / kWorkPerStep : 0;
  }
  std::uint64_t spent() const { return hunt_.cost() + steps_of_delays(); }
  std::size_t instructions() const { return hunt_.subject().code->instructions.size(); }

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

  // Most bugs are shallow, so the hunt goes first, for a part of the time that loading has taken.
  std::uint64_t head_start() const {
    const std::uint64_t opening = std::min(24 * instructions(), 12'000 + 4 * instructions());
    if (hunt_.widest_step() < kWideStep) return opening;
    return opening + static_cast<std::uint64_t>(std::min(hunt_.widest_step(), kLongestHeadStart));
  }

  // At a cost of the runs, so that the order of the two does not depend on when turns come. The
  // delays get two steps for three of the runs, and later one for five.
  std::uint64_t start_of_next_slice() const {
    if (delays_ == nullptr || delays_->is_over()) return UINT64_MAX;
    const std::uint64_t early = std::min(steps_of_delays(), kDelaysAtFullShare);
    return kStepsBeforeDelays + early * 3 / 2 + 5 * (steps_of_delays() - early);
  }

  // It needs one thread, and the runs keep the others busy.
  void search_with_delays() {
    const double seconds_of_runs = hunt_.seconds();
    const TimeSpent timer(hunts_.seconds_beside_runs);
    engine::parallel_for(2, [&](std::size_t task, std::size_t /*worker*/) {
      if (task == 0) return delays_->advance(kSliceOfDelays * kWorkPerStep);
      hunt_.advance_to(hunt_.cost() + kSliceOfDelays);
    });
    hunts_.seconds_beside_runs -= hunt_.seconds() - seconds_of_runs;
  }

  // Null also if a random run has failed.
  const DelaySearch::Bug* delayed_bug() const {
    if (delays_ == nullptr || hunt_.found_bug()) return nullptr;
    const std::optional<DelaySearch::Bug>& bug = delays_->bug();
    return bug ? &*bug : nullptr;
  }

  frontend::Schedule shrunk_within(const engine::Budget& budget) const {
    const DelaySearch::Bug* const delayed = delayed_bug();
    return shrink(hunt_.subject(),
                  hunts_.shrunk        ? *hunts_.shrunk
                  : delayed != nullptr ? delayed->schedule
                                       : hunt_.failing_schedule(),
                  spent(), budget);
  }

  // To tell whether the search should go on.
  bool must_shrink_now() const {
    return !hunts_.shrunk && instructions() > kInstructionsOfSmallProgram;
  }

  void shrink_now() {
    const TimeSpent timer(hunts_.seconds_to_shrink);
    hunts_.shrunk = shrunk_within(budget_);
    hunts_.shrinking_was_cut_short = budget_.stopped();
    if (hunts_.shrunk->size() <= kShortRun || has_few_rivals(*hunts_.shrunk, hunt_.subject()))
      return;
    hunts_.reduced_chance = hunts_.shrunk->size() <= kLongRun ? kBriefSearchWork : 0;
  }

  // To find a shorter run or a verdict. That depends on how far it has come and on the last run,
  // but not on when this is asked.
  bool search_had_its_chance(const Progress& progress) const {
    if (progress.ending || is_search_hopeless()) return true;
    const std::uint64_t work = earlier_work_ + progress.work;
    const bool has_barely_begun = progress.states < kFewStates && work < 8 * kLeastSearchWork;
    if (has_barely_begun && hunts_.reduced_chance != 0) return false;
    if (hunts_.reduced_chance) return work >= *hunts_.reduced_chance;
    const std::uint64_t due = spent() - std::min(spent(), head_start());
    return work > kLeastSearchWork && earned(progress) > due + due / 4;
  }

  Hunts& hunts_;
  Hunt& hunt_;
  DelayHunt* delays_;
  std::uint64_t earlier_work_;
  const engine::Budget& budget_;
  bool made_last_run_ = false;
};

}  // namespace

std::unique_ptr<Tactic> hunting_tactic(Hunts& hunts, std::uint64_t earlier_work,
                                       const engine::Budget& budget) {
  return std::make_unique<HuntingTactic>(hunts, earlier_work, budget);
}

}  // namespace plateau::checker
