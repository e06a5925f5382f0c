#include "checker/tactics/saturation.h"

#include <algorithm>

#include "abstraction/provers/saturation.h"
#include "engine/pace.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {
namespace {

class SaturationTactic final : public Tactic {
 public:
  SaturationTactic(engine::Model& model, const abstraction::Options& options,
                   engine::Budget& budget)
      : model_(model),
        budget_(budget),
        is_only_prover_(options.prover == abstraction::Prover::Saturation) {}

  bool is_due(const Progress& progress) override {
    return work() < allowance(progress) && (!prover_ || prover_->has_attempts());
  }

  Finding take_turn(const Progress& /*progress*/) override {
    const TimeSpent timer(seconds_);
    if (!prover_) prover_.emplace(model_, budget_);
    return {.proof = prover_->advance(is_only_prover_ ? kSmall / 20 : kSmall / 2)};
  }

  std::uint64_t work() const override { return prover_ ? prover_->work() : 0; }
  void describe(TestResult& result) const override { result.search.seconds.closure += seconds_; }

 private:
  static constexpr std::uint64_t kSmall = engine::kLittleWork;
  static constexpr std::uint32_t kEarlyBound = 2;
  static constexpr std::uint64_t kLong = 60'000'000;  // About a second.
  static constexpr std::uint64_t kMostExtra = 400'000'000;

  // A small share, unless the search is long held up at an early bound. Then it has too many
  // schedules to list, which is what this prover is for.
  std::uint64_t allowance(const Progress& progress) {
    const std::uint64_t explored = progress.explored;
    if (is_only_prover_) return (progress.ending ? 200 : 1) * kSmall + 20 * explored;
    if (progress.ending || explored < 10 * kSmall) return 0;
    if (progress.bound <= kEarlyBound) explored_early_ = explored;
    const std::uint64_t brief = std::min(explored_early_, kLong);
    return explored / 32 + brief / 20 + std::min((explored_early_ - brief) / 2, kMostExtra);
  }

  engine::Model& model_;
  engine::Budget& budget_;
  bool is_only_prover_;
  std::optional<abstraction::SaturationProver> prover_;
  std::uint64_t explored_early_ = 0;
  double seconds_ = 0;
};

}  // namespace

std::unique_ptr<Tactic> saturation_tactic(engine::Model& model, const abstraction::Options& options,
                                          engine::Budget& budget) {
  return std::make_unique<SaturationTactic>(model, options, budget);
}

}  // namespace plateau::checker
