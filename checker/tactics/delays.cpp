#include "checker/tactics/delays.h"

#include <algorithm>

#include "checker/delays/delay_search.h"
#include "checker/hunt/shrink.h"
#include "engine/pace.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {
namespace {

class DelaysTactic final : public Tactic {
 public:
  DelaysTactic(const Subject& subject, const engine::Budget& budget)
      : subject_(subject), budget_(budget) {}

  bool is_due(const Progress& progress) override {
    return !is_over_ && work_ < allowance(progress);
  }

  Finding take_turn(const Progress& /*progress*/) override {
    const TimeSpent timer(seconds_);
    is_over_ = true;  // If this throws.
    if (!search_) search_.emplace(subject_, budget_);
    while (!search_->is_over() && search_->work() < work_ + engine::kLittleWork) search_->advance();
    work_ = search_->work();
    coverage_ = search_->coverage();
    bug_ = search_->bug();
    is_over_ = search_->is_over() || search_->bytes() > kMostBytes;
    if (is_over_) search_.reset();
    return {.is_bug = bug_.has_value()};
  }

  bool has_failing_run() const override { return bug_.has_value(); }
  Script failing_run(engine::Budget& budget) override {
    return Script{shrink(subject_, bug_->schedule, budget)};
  }

  void describe(TestResult& result) const override {
    result.search.seconds.explore += seconds_;
    if (bug_ && !result.trace) result.found_with_delays = bug_->delays;
    if (!bug_ && (result.verdict == Verdict::Unknown || result.verdict == Verdict::Bounded))
      result.delays = coverage_;
  }

 private:
  static constexpr std::uint64_t kMostBytes = 200'000'000;
  static constexpr std::uint64_t kEarnedBeforeStart = 15'000'000;
  static constexpr std::uint64_t kWorkAfterLimit = 30'000'000;

  // It runs on one thread, and a check that will soon have a proof has no use for it.
  static std::uint64_t allowance(const Progress& progress) {
    const std::uint64_t share =
        (progress.for_hunts - std::min(progress.for_hunts, kEarnedBeforeStart)) / 8;
    return share + (progress.ending == abstraction::Ending::ModelLimit ? kWorkAfterLimit : 0);
  }

  const Subject& subject_;
  const engine::Budget& budget_;
  std::optional<DelaySearch> search_;
  std::optional<DelayCoverage> coverage_;
  std::optional<DelaySearch::Bug> bug_;
  std::uint64_t work_ = 0;
  bool is_over_ = false;
  double seconds_ = 0;
};

}  // namespace

std::unique_ptr<Tactic> delays_tactic(const Subject& subject, const engine::Budget& budget) {
  return std::make_unique<DelaysTactic>(subject, budget);
}

}  // namespace plateau::checker
