#include "checker/liveness/trap_tactic.h"

#include <algorithm>
#include <utility>

#include "checker/liveness/fair_round.h"
#include "checker/liveness/hot_run.h"
#include "checker/liveness/trap_check.h"
#include "engine/concurrent/parallel.h"
#include "engine/pace.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {
namespace {

constexpr std::uint64_t kWorkPerRunStep = 12;
constexpr std::uint64_t kCostOfARun = 100;
constexpr std::uint64_t kLeastPatience = 1'000;
constexpr std::uint64_t kMostPatience = 50'000;  // P's checker gives up there too.

class TrapTactic final : public Tactic {
 public:
  TrapTactic(const Subject& subject, frontend::ProgramModel& model,
             const abstraction::Result& search, engine::Budget& budget,
             std::optional<std::uint64_t> seed)
      : subject_(subject),
        model_(model),
        search_(search),
        budget_(budget),
        seed_(seed),
        run_(subject, budget) {}

  bool is_due(const Progress& progress) override {
    if (search_.liveness != abstraction::Liveness::Open || work_ >= allowance(progress))
      return false;
    // A search that is about to end tells more.
    const bool is_long = progress.explored > engine::kLittleWork || progress.ending;
    return suspects_seen_ < search_.trap_suspects.size() || (seed_ && is_long);
  }

  Finding take_turn(const Progress& progress) override {
    const TimeSpent timer(seconds_);
    effort_ = allowance(progress) / 2;
    if (suspects_seen_ < search_.trap_suspects.size()) {
      const abstraction::Counterexample& suspect = search_.trap_suspects[suspects_seen_++];
      follow_up(model_.schedule(suspect.path), model_.machine(*suspect.trapped_monitor).name);
    } else {
      hunt();
    }
    return {.is_bug = found_.has_value()};
  }

  std::uint64_t work() const override { return work_; }
  bool serves_liveness() const override { return true; }
  bool has_failing_run() const override { return found_.has_value(); }
  Script failing_run(engine::Budget& /*budget*/) override { return *found_; }

  void describe(TestResult& result) const override {
    result.search.seconds.liveness += seconds_;
    if (!unconfirmed_ || result.search.liveness != abstraction::Liveness::Open || found_) return;
    result.suspect = replay(subject_, *unconfirmed_, engine::Budget()).trace;
    result.suspect->hot_spec = unconfirmed_->trap->spec;
  }

 private:
  static std::uint64_t allowance(const Progress& progress) {
    if (progress.ending == abstraction::Ending::ModelLimit)
      return 100 * engine::kLittleWork + progress.explored;
    // A search that is still within its first bound is unlikely to decide liveness itself.
    const std::uint64_t long_first_round =
        progress.bound == 1
            ? progress.explored - std::min(progress.explored, 50 * engine::kLittleWork)
            : 0;
    // Its runs are hunts too, so it keeps up where those have most of the work. They get turns
    // within a level and it does not, so it has its share of the next one first.
    const std::uint64_t percent_ahead =
        200 * std::min(progress.next_level, progress.explored) / (progress.explored + 1);
    const std::uint64_t beside_hunts = progress.for_hunts / 700 * (100 + percent_ahead);
    return engine::kLittleWork +
           std::max(progress.explored / (progress.is_safe ? 2 : 16) + long_first_round / 4,
                    progress.is_safe ? 0 : beside_hunts);
  }

  TrapStatus follow_up(frontend::Schedule way_in, const std::string& spec) {
    std::optional<Script> script = with_fair_round(subject_, run_, std::move(way_in), spec);
    work_ += 2 * kWorkPerRunStep * run_.cost() + engine::kLittleWork / 20;
    if (!script) return TrapStatus::Refuted;
    TrapStatus status = TrapStatus::Confirmed;  // If the run has simply failed on the way.
    if (script->trap) {
      const std::size_t monitor = *run_.execution().find_machine(spec);
      const bool stayed_hot = run_.execution().hot_for(monitor).value_or(0) >=
                              script->schedule.size() - script->trap->repeats_from;
      status = stayed_hot ? check_trap(subject_, run_.execution(), monitor,
                                       PastAssumedCount::MayCool, effort_, budget_, work_)
                          : TrapStatus::Refuted;
    }
    if (status == TrapStatus::Confirmed) found_ = std::move(script);
    return status;
  }

  // The first run of a batch that fails or stays hot counts. The patience grows with each suspect
  // that comes to nothing.
  void hunt() {
    constexpr std::uint64_t kLargestBatch = 64;
    std::vector<HotRun> batch(1 + std::min(quiet_runs_ / 8, kLargestBatch));
    engine::parallel_for(batch.size(), [&](std::size_t i, std::size_t /*worker*/) {
      Run run(subject_, budget_);
      batch[i] = play_hot_run(run, *seed_, runs_ + i, patience_);
    });
    for (const HotRun& played : batch) work_ += kWorkPerRunStep * (played.cost + kCostOfARun);
    for (const HotRun& played : batch) {
      if (!played.failed && !played.hot_monitor) {
        ++runs_;
        ++quiet_runs_;
        continue;
      }
      frontend::Schedule schedule;
      play_hot_run(run_, *seed_, runs_++, patience_, &schedule);
      if (played.failed) {
        found_ = Script{schedule};
      } else {
        follow_up_hot_run(schedule, std::string(run_.execution().machine_name(*played.hot_monitor)),
                          played.hot_steps);
      }
      quiet_runs_ = 0;
      patience_ = std::min(kMostPatience, 4 * patience_);
      return;
    }
  }

  // A trap stays one, so a short way in is found by halving.
  void follow_up_hot_run(const frontend::Schedule& schedule, const std::string& spec,
                         std::uint64_t hot_steps) {
    const auto up_to = [&](std::size_t length) {
      return frontend::Schedule(schedule.begin(),
                                schedule.begin() + static_cast<std::ptrdiff_t>(length));
    };
    // Most suspects of an impatient run are none.
    if (patience_ < kMostPatience) effort_ = 200 * patience_;
    const TrapStatus status = follow_up(schedule, spec);
    if (status == TrapStatus::Undecided && patience_ == kMostPatience && !unconfirmed_) {
      unconfirmed_ = Script{.schedule = schedule, .trap = TrapClaim{spec, schedule.size()}};
    }
    if (status != TrapStatus::Confirmed) return;
    effort_ = std::min(effort_, 5 * engine::kLittleWork);
    for (std::size_t low = schedule.size() - hot_steps, high = schedule.size();
         low + high / 16 < high;) {
      const std::size_t middle = low + (high - low) / 2;
      if (follow_up(up_to(middle), spec) == TrapStatus::Confirmed) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
  }

  const Subject& subject_;
  frontend::ProgramModel& model_;
  const abstraction::Result& search_;
  engine::Budget& budget_;
  std::optional<std::uint64_t> seed_;
  Run run_;
  std::size_t suspects_seen_ = 0;
  std::uint64_t runs_ = 0;
  std::uint64_t quiet_runs_ = 0;  // Since the last suspect.
  std::uint64_t patience_ = kLeastPatience;
  std::uint64_t effort_ = 0;  // For one suspect.
  std::uint64_t work_ = 0;
  double seconds_ = 0;
  std::optional<Script> found_;
  std::optional<Script> unconfirmed_;
};

}  // namespace

std::unique_ptr<Tactic> trap_tactic(const Subject& subject, frontend::ProgramModel& model,
                                    const abstraction::Result& search, engine::Budget& budget,
                                    std::optional<std::uint64_t> seed) {
  return std::make_unique<TrapTactic>(subject, model, search, budget, seed);
}

}  // namespace plateau::checker
