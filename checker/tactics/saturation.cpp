#include "checker/tactics/saturation.h"

#include <algorithm>
#include <utility>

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
        aim_(options.liveness ? abstraction::bulk::Aim::Liveness : abstraction::bulk::Aim::Safety),
        is_only_prover_(options.prover == abstraction::Prover::Saturation) {}

  bool is_due(const Progress& progress) override {
    return work() < allowance(progress) && (!prover_ || prover_->has_attempts());
  }

  Finding take_turn(const Progress& /*progress*/) override {
    const TimeSpent timer(seconds_);
    if (!prover_) prover_.emplace(model_, budget_, aim_);
    return {.proof = prover_->advance(is_only_prover_ ? kSmall / 20 : kSmall / 2)};
  }

  std::uint64_t work() const override { return prover_ ? prover_->work() : 0; }
  bool serves_liveness() const override { return true; }
  void describe(TestResult& result) const override { result.search.seconds.closure += seconds_; }

 private:
  static constexpr std::uint64_t kSmall = engine::kLittleWork;
  static constexpr std::uint64_t kMillion = 1'000'000;

  // A small share, unless the search looks hopeless: a single round of it is very long.
  // Then it has too many schedules to list, which is what this prover is for. Most of its proofs
  // take under 200 million units, so the share falls again after those.
  std::uint64_t allowance(const Progress& progress) {
    const std::uint64_t explored = progress.explored;
    if (progress.is_safe) return allowance_for_liveness(progress);
    if (is_only_prover_) return (progress.ending ? 200 : 1) * kSmall + 20 * explored;
    if (std::exchange(bound_, progress.bound) != progress.bound) before_round_ = explored;
    if (progress.ending || explored < 2 * kMillion) return 0;
    longest_round_ = std::max(longest_round_, explored - std::min(explored, before_round_));
    // One level can take longer than all before it, so the share of it comes first.
    const std::uint64_t longest = longest_round_ + std::min(progress.next_level, 2 * explored);
    const auto past = [&](std::uint64_t millions) {
      return longest - std::min(longest, millions * kMillion);
    };
    return explored / 32 + std::min((past(5) + 2 * past(20)) / 3, 200 * kMillion) + past(1000) / 4;
  }

  // A diagram that has closed is likely to show liveness too, and for less than it has cost.
  std::uint64_t allowance_for_liveness(const Progress& progress) {
    if (!safe_since_) safe_since_ = {progress.explored, work()};
    const std::uint64_t head_start =
        prover_ && prover_->is_on_liveness() ? 100 * kSmall + safe_since_->work : 0;
    return safe_since_->work + head_start + kSmall +
           (progress.explored - safe_since_->explored) / 2;
  }

  struct Moment {
    std::uint64_t explored;
    std::uint64_t work;
  };

  engine::Model& model_;
  engine::Budget& budget_;
  abstraction::bulk::Aim aim_;
  bool is_only_prover_;
  std::optional<abstraction::SaturationProver> prover_;
  std::uint32_t bound_ = 1;
  std::uint64_t before_round_ = 0;
  std::uint64_t longest_round_ = 0;
  std::optional<Moment> safe_since_;
  double seconds_ = 0;
};

}  // namespace

std::unique_ptr<Tactic> saturation_tactic(engine::Model& model, const abstraction::Options& options,
                                          engine::Budget& budget) {
  return std::make_unique<SaturationTactic>(model, options, budget);
}

}  // namespace plateau::checker
