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
    return {.proof = prover_->advance(kSmall / 4)};
  }

  std::uint64_t work() const override { return prover_ ? prover_->work() : 0; }
  void describe(TestResult& result) const override { result.search.seconds.closure += seconds_; }

 private:
  static constexpr std::uint64_t kSmall = engine::kLittleWork;
  static constexpr std::uint64_t kLong = 100'000'000;

  std::uint64_t allowance(const Progress& progress) const {
    const std::uint64_t explored = progress.explored;
    if (is_only_prover_) return (progress.ending ? 200 : 1) * kSmall + 20 * explored;
    if (progress.ending || explored < 5 * kSmall) return 0;
    return explored / 20 + (explored - std::min(explored, kLong)) / 2;
  }

  engine::Model& model_;
  engine::Budget& budget_;
  bool is_only_prover_;
  std::optional<abstraction::SaturationProver> prover_;
  double seconds_ = 0;
};

}  // namespace

std::unique_ptr<Tactic> saturation_tactic(engine::Model& model, const abstraction::Options& options,
                                          engine::Budget& budget) {
  return std::make_unique<SaturationTactic>(model, options, budget);
}

}  // namespace plateau::checker
