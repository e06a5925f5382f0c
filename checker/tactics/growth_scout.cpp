#include "checker/tactics/growth_scout.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "checker/effort/restart.h"
#include "checker/tactics/side_search.h"
#include "frontend/bytecode/techniques.h"
#include "frontend/condense/condenser.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {
namespace {

class GrowthScout final : public Tactic {
 public:
  GrowthScout(std::shared_ptr<const frontend::Code> code, frontend::ModelOptions model,
              const abstraction::Options& options, engine::Budget& budget, Scouted& scouted)
      : code_(std::move(code)),
        model_options_(std::move(model)),
        search_(options, budget),
        scouted_(scouted) {}

  bool is_due(const Progress& progress) override {
    if (progress.explored != std::exchange(explored_, progress.explored)) {
      main_states_.push_back(progress.states);
    }
    return !is_over_ && work() < allowance(progress);
  }

  Finding take_turn(const Progress& /*progress*/) override {
    const TimeSpent spent(seconds_);
    if (!search_.is_running() && !begin_search()) return {};
    const frontend::Condenser& rules = *scouted_.rules;
    const bool goes_on = search_.advance();
    const Progress done = search_.portfolio().progress();
    if (const std::size_t level = levels_++; level < main_states_.size()) {
      is_ahead_ = !rules.has_missed() && done.states < main_states_[level] / 2;
      // With unknowns it leaves out a factor at every draw, so the main search will not catch up.
      lead_ = std::ranges::count(rules.techniques(), frontend::kSymbolicDraws) != 0 ? 32 : 2;
    }
    if (!goes_on && !rules.has_missed()) {
      const abstraction::Verdict verdict = search_.portfolio().result().verdict;
      scouted_.has_decided =
          rules.has_stopped_growth() &&
          (verdict == abstraction::Verdict::Safe || verdict == abstraction::Verdict::Unsafe);
      is_over_ = true;
    }
    if (!goes_on || timer_.is_due(rules.has_missed(), done.work)) search_.end();
    return {};
  }

  std::uint64_t work() const override { return search_.work(); }

  void describe(TestResult& result) const override { result.search.seconds.explore += seconds_; }

 private:
  static constexpr std::uint64_t kHeadStart = 500'000;  // Of the main search.
  static constexpr std::uint64_t kTrial = 4'000'000;

  // A short trial and a small share, unless it has come as deep with far fewer states.
  std::uint64_t allowance(const Progress& progress) const {
    if (progress.ending == abstraction::Ending::ModelLimit) return kTrial + progress.explored;
    const std::uint64_t explored = progress.explored - std::min(progress.explored, kHeadStart);
    return is_ahead_ ? lead_ * explored : std::min(explored / 4, kTrial) + explored / 32;
  }

  bool begin_search() {
    scouted_.rules =
        model_options_.rules->next(search_.options().uses(frontend::kShiftedCounters),
                                   search_.options().uses(frontend::kForgottenHistories),
                                   search_.options().uses(frontend::kSymbolicDraws));
    model_options_.rules = scouted_.rules;
    is_over_ = !scouted_.rules->may_stop_growth();
    if (is_over_) return false;
    search_.begin(code_, model_options_);
    timer_ = {};
    levels_ = 0;
    return true;
  }

  std::shared_ptr<const frontend::Code> code_;
  frontend::ModelOptions model_options_;
  SideSearch search_;
  Scouted& scouted_;
  RestartTimer timer_;      // Of the search that is running.
  std::size_t levels_ = 0;  // Of the same.
  double seconds_ = 0;
  std::uint64_t explored_ = 0;
  std::vector<std::uint64_t> main_states_;  // After each level.
  std::uint64_t lead_ = 0;  // Its share while it is ahead, in those of the main search.
  bool is_ahead_ = false;
  bool is_over_ = false;
};

}  // namespace

std::unique_ptr<Tactic> growth_scout(std::shared_ptr<const frontend::Code> code,
                                     frontend::ModelOptions model,
                                     const abstraction::Options& options, engine::Budget& budget,
                                     Scouted& scouted) {
  return std::make_unique<GrowthScout>(std::move(code), std::move(model), options, budget, scouted);
}

}  // namespace plateau::checker
