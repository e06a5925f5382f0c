// Algorithm 1 of Liu, Wahl and Lal: explores a model under growing queue bounds, and tests for
// convergence at each plateau. The caller drives it a level at a time, so that others can work in
// between. It runs on the caller's engine::Crew.
#pragma once

#include <cstdint>
#include <optional>

#include "abstraction/domain/user_invariants.h"
#include "abstraction/provers/convergence.h"
#include "abstraction/terms/options.h"
#include "abstraction/terms/result.h"
#include "engine/search/exploration.h"
#include "support/system/stopwatch.h"

namespace plateau::abstraction {

// Takes a proof into a result. True if that leaves nothing open; a conditional one stands until
// there is something better.
bool accept_proof(Result& result, Grounds grounds);

class Deepening {
 public:
  // Keeps references to all four, and keeps the result up to date.
  Deepening(engine::Model& model, const Options& options, engine::Pace& pace, Result& result);

  // Throws engine::OutOfBudget and engine::LimitReached.
  void advance();
  bool is_over() const { return is_over_; }
  // Also after advance() has thrown.
  void fill_in_totals();

  std::uint32_t bound() const { return bound_; }
  std::uint64_t states() const {
    return result_.verdict == Verdict::Unsafe ? result_.states : search_.store().size();
  }
  bool test_has_failed() const { return convergence_ && convergence_->has_failed(); }
  // Of the search alone, up to its last level.
  std::uint64_t explored() const { return search_work_ + overhead_; }
  // A forecast of what the next level will add to that.
  std::uint64_t next_level() const { return next_level_; }
  // With the level under way, and the convergence tests.
  std::uint64_t work() const;

 private:
  bool follows_convergence() const {
    return convergence_ && options_.runs(Prover::Convergence) && result_.verdict != Verdict::Safe;
  }
  void explore_level();
  void forecast_next_level();
  void record_round();
  void note_abstract_states();
  void begin_next_round();
  bool at_plateau();
  bool passes_convergence_test();
  bool raise_prefix();
  bool finds_trap();
  Grounds exhaustion() const;
  void conclude_exhausted();
  void note_bug();
  void conclude_at_last_bound();
  void conclude_unsafe();

  const Options& options_;
  engine::Pace& pace_;
  Result& result_;
  std::uint32_t last_bound_;
  std::uint32_t bound_;
  UserInvariants invariants_;
  engine::Exploration exploration_;
  engine::Search& search_;
  std::optional<Convergence> convergence_;
  std::uint64_t search_work_ = 0;
  std::uint64_t overhead_ = 0;
  std::uint64_t expanded_ = 0;  // States, each as often as it was on the frontier.
  std::uint64_t next_level_ = 0;
  std::uint64_t trap_work_ = 0;
  bool is_exploring_ = false;
  bool is_over_ = false;
  Stopwatch round_clock_;
};

}  // namespace plateau::abstraction
