// How the provers share effort. It is counted in work and not in time, so that results repeat.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "abstraction/verify.h"

namespace plateau::abstraction {

class Effort {
 public:
  // A round or a level costs something even when it has few states.
  static constexpr std::uint64_t kPerRound = 2'000;
  static constexpr std::uint64_t kPerLevel = 50;

  explicit Effort(Prover prover) : prover_(prover) {}

  // The work that the closure may have done by the time the concrete search has done `explored`.
  // It is a large share of a very short search, and then a small one, the smallest while
  // convergence looks promising. If not, it grows again before the search can fill the memory.
  std::uint64_t closure_allowance(std::uint64_t explored, std::uint32_t bound, bool test_failed) {
    // The closure contains R_1, so it cannot end sooner.
    if (bound < 2) return 0;
    if (prover_ == Prover::Closure) return kSmall + 4 * explored;
    if (bound <= kEarlyBound && explored < kSmall) return 0;
    if (!doubted_since_ && (test_failed || bound > kLateBound)) doubted_since_ = explored;
    const std::uint64_t doubted = doubted_since_.value_or(explored);
    return kSmall + std::min(explored / 2, 5 * kSmall) + explored / 32 + (explored - doubted) / 20 +
           (explored - std::min(explored, std::max(doubted, kLong))) / 2;
  }

  // Asked for by name, the closure goes on after the last round, but it may never end.
  static std::uint64_t last_closure_allowance(std::uint64_t explored) {
    return 200 * kSmall + 20 * explored;
  }

  // Tests and fresh projections may cost about half as much as the search.
  static bool may_refine(std::uint64_t converging, std::uint64_t explored) {
    return converging <= kSmall + explored / 2;
  }

  // Beside the closure, they may cost only a little once R_k is large.
  static bool may_project_large(std::uint64_t converging, std::uint64_t explored) {
    return converging <= 5 * kSmall + explored / 12;
  }

  // After a conditional proof, the search goes on a little for a real proof or a violation.
  void note_conditional(std::uint64_t work, std::uint32_t bound) {
    if (last_work_ != UINT64_MAX) return;
    last_work_ = 10 * kSmall + 3 * work;
    last_bound_ = 2 * bound + kLateBound;
  }
  bool should_settle(std::uint64_t work, std::uint32_t bound) const {
    return work > last_work_ || bound > last_bound_;
  }

 private:
  static constexpr std::uint64_t kSmall = 200'000;     // A few milliseconds.
  static constexpr std::uint64_t kLong = 200'000'000;  // A few seconds.
  static constexpr std::uint32_t kEarlyBound = 4;
  static constexpr std::uint32_t kLateBound = 8;

  Prover prover_;
  std::optional<std::uint64_t> doubted_since_;
  std::uint64_t last_work_ = UINT64_MAX;
  std::uint32_t last_bound_ = UINT32_MAX;
};

}  // namespace plateau::abstraction
