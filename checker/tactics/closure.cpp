#include "checker/tactics/closure.h"

#include <algorithm>

#include "abstraction/provers/closure.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {
namespace {

class ClosureTactic final : public Tactic {
 public:
  ClosureTactic(engine::Model& model, const abstraction::Options& options, engine::Pace& pace)
      : is_only_prover_(options.prover == abstraction::Prover::Closure),
        invariants_(model, options.invariants),
        closure_(model, options, invariants_, pace) {}

  bool is_due(const Progress& progress) override {
    if (closure_.work() >= allowance(progress)) return false;
    closure_.allow_prefixes_to(progress.bound);
    return closure_.has_attempts();
  }

  Finding take_turn(const Progress& /*progress*/) override {
    const TimeSpent timer(seconds_);
    return {.proof = closure_.advance()};
  }

  std::uint64_t work() const override { return closure_.work(); }
  bool serves_liveness() const override { return true; }
  void describe(TestResult& result) const override { result.search.seconds.closure += seconds_; }

 private:
  static constexpr std::uint64_t kSmall = engine::kLittleWork;
  static constexpr std::uint64_t kLong = 200'000'000;  // A few seconds.
  static constexpr std::uint32_t kEarlyBound = 4;
  static constexpr std::uint32_t kLateBound = 8;

  // A large share of a very short search, and then a small one, the smallest while convergence
  // looks promising. If not, it grows again before the search can fill the memory.
  std::uint64_t allowance(const Progress& progress) {
    const std::uint64_t explored = progress.explored;
    if (progress.is_safe) return kSmall + explored;
    if (progress.ending) {
      // Asked for by name, the closure goes on after the last round, but it may never end.
      const bool goes_on = is_only_prover_ && progress.ending != abstraction::Ending::ModelLimit;
      return goes_on ? 200 * kSmall + 20 * explored : 0;
    }
    // The closure contains R_1, so it ends sooner only by ending early, which is quick if it works.
    if (progress.bound < 2) return explored < kSmall ? 0 : std::min(explored / 2, 2 * kSmall);
    if (is_only_prover_) return kSmall + 4 * explored;
    if (progress.bound <= kEarlyBound && explored < kSmall) return 0;
    if (!doubted_since_ && (progress.test_failed || progress.bound > kLateBound))
      doubted_since_ = explored;
    const std::uint64_t doubted = doubted_since_.value_or(explored);
    return kSmall + std::min(explored / 2, 5 * kSmall) + explored / 64 + (explored - doubted) / 48 +
           (explored - std::min(explored, std::max(doubted, kLong))) / 2;
  }

  bool is_only_prover_;
  abstraction::UserInvariants invariants_;
  abstraction::Closure closure_;
  std::optional<std::uint64_t> doubted_since_;
  double seconds_ = 0;
};

}  // namespace

std::unique_ptr<Tactic> closure_tactic(engine::Model& model, const abstraction::Options& options,
                                       engine::Pace& pace) {
  return std::make_unique<ClosureTactic>(model, options, pace);
}

}  // namespace plateau::checker
