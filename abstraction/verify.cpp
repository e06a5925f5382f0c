#include "abstraction/verify.h"

#include <chrono>
#include <new>

#include "abstraction/explain/counterexample.h"
#include "abstraction/provers/closure.h"
#include "abstraction/provers/convergence.h"
#include "abstraction/provers/effort.h"
#include "engine/limit_reached.h"

namespace plateau::abstraction {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// Adds its lifetime to a total.
class PhaseTimer {
 public:
  explicit PhaseTimer(double& total) : total_(total) {}
  ~PhaseTimer() { total_ += seconds_since(start_); }

 private:
  double& total_;
  Clock::time_point start_ = Clock::now();
};

struct Declined {};

class Verifier {
 public:
  Verifier(engine::Model& model, const Options& options, engine::Budget& budget,
           const ProgressHandler& on_progress, Result& result)
      : options_(options),
        on_progress_(on_progress),
        result_(result),
        last_bound_(std::min(options.bound.value_or(engine::kUnbounded),
                             options.max_bound.value_or(engine::kUnbounded))),
        pace_{budget, [this] { report(work() - search_work_ + exploration_.work()); }},
        invariants_(model, options.invariants),
        exploration_(model,
                     {.bound = std::min(1U, last_bound_),
                      .last_bound = last_bound_,
                      .reduce = options.reduce,
                      .watch = &invariants_},
                     pace_),
        search_(exploration_.search()),
        effort_(options.prover) {
    if (options.bound) return;
    convergence_.emplace(search_, options, invariants_, pace_);
    if (options.prover != Prover::Convergence) closure_.emplace(model, options, invariants_, pace_);
  }

  // Algorithm 1 of the paper. The closure prover runs within explore_round().
  void run() {
    for (;; begin_next_round()) {
      if (!explore_round()) return;                             // Compute R_k and α(R_k).
      if (search_.found_error()) return conclude_unsafe();      // Error reachable with bound k.
      if (!search_.was_blocked()) return conclude_exhausted();  // R_k is all there is.
      while (at_plateau()) {                                    // α(R_k) = α(R_k-1).
        if (accept(test_convergence(), Proof::Convergence)) return;  // Safe for any bound.
        if (!raise_prefix()) break;
      }
      if (search_.bound() == last_bound_) return conclude_at_last_bound();
    }
  }

  // Also after run() has thrown.
  void fill_in_totals() {
    if (result_.verdict == Verdict::Unsafe) return;
    note_totals();
    if (result_.verdict == Verdict::Unknown) result_.states = result_.stored_states;
    if (result_.proof == Proof::None && convergence_) result_.prefix = convergence_->prefix();
    if (result_.verdict != Verdict::Safe && convergence_) {
      result_.obstacle = convergence_->obstacle();
    }
  }

 private:
  bool follows_convergence() const { return convergence_ && options_.prover != Prover::Closure; }

  std::uint64_t explored_work() const { return search_work_ + overhead_; }
  std::uint64_t work() const {
    return explored_work() + (convergence_ ? convergence_->work() : 0) +
           (closure_ ? closure_->work() : 0);
  }

  void report(std::uint64_t work_done) {
    reported_work_ = work_done;
    if (on_progress_ && !on_progress_({search_.bound(), search_.store().size(), reported_work_})) {
      throw Declined{};
    }
  }

  void report_if_due() {
    constexpr std::uint64_t kWorkBetweenReports = 20'000;
    pace_.budget.check();
    if (work() >= reported_work_ + kWorkBetweenReports) report(work());
  }

  // False if the check has ended in the middle of it.
  bool explore_round() {
    while (!search_.finished()) {
      explore_level();
      if (search_.found_error()) return true;
      if (search_.limit()) throw engine::LimitReached{*search_.limit()};
      if (follows_convergence()) {
        const PhaseTimer timer(result_.seconds.project);
        convergence_->project_frontier();
      }
      if (search_.finished()) break;
      report_if_due();
      if (give_closure_its_share() || effort_.should_settle(work(), search_.bound())) return false;
    }
    record_round();
    return true;
  }

  void explore_level() {
    const PhaseTimer timer(result_.seconds.explore);
    search_.advance();
    search_work_ = exploration_.work();
    overhead_ += Effort::kPerLevel;
  }

  void record_round() {
    Round round{.k = search_.bound(), .states = search_.store().size()};
    round.seconds = seconds_since(round_start_);
    result_.rounds.push_back(round);
    note_abstract_states();
    result_.bound = round.k;
    result_.states = round.states;
    if (result_.verdict == Verdict::Unknown) result_.verdict = Verdict::Bounded;
  }

  void note_abstract_states() {
    if (!follows_convergence()) return;
    result_.rounds.back().abstract_states = convergence_->abstract_states();
    result_.rounds.back().prefix = convergence_->prefix();
  }

  void begin_next_round() {
    round_start_ = Clock::now();
    overhead_ += Effort::kPerRound;
    report_if_due();
    search_.raise_bound();
    if (!follows_convergence()) return;
    const PhaseTimer timer(result_.seconds.project);
    convergence_->begin_round();
  }

  bool at_plateau() {
    const PhaseTimer timer(result_.seconds.project);
    const bool plateau = follows_convergence() && convergence_->at_plateau(explored_work());
    note_abstract_states();
    return plateau;
  }

  std::optional<Grounds> test_convergence() {
    const PhaseTimer timer(result_.seconds.converge);
    return convergence_->test();
  }

  bool raise_prefix() {
    const PhaseTimer timer(result_.seconds.project);
    return convergence_->refine(explored_work());
  }

  bool give_closure_its_share() {
    if (!closure_) return false;
    return run_closure(
        effort_.closure_allowance(explored_work(), search_.bound(), convergence_->has_failed()));
  }

  // True if it has proved the program safe.
  bool run_closure(std::uint64_t allowance) {
    if (closure_->work() >= allowance) return false;
    const PhaseTimer timer(result_.seconds.closure);
    closure_->allow_prefixes_to(search_.bound());
    while (closure_->has_attempts() && closure_->work() < allowance) {
      if (accept(closure_->advance(), Proof::Closure)) return true;
      report_if_due();
    }
    return false;
  }

  // True if the proof assumes nothing. A conditional one stands until there is something better.
  bool accept(std::optional<Grounds> grounds, Proof proof) {
    if (!grounds) return false;
    const bool complete = grounds->assumed_invariants.empty();
    if (result_.verdict == Verdict::Conditional &&
        grounds->assumed_invariants.size() >= result_.assumed_invariants.size()) {
      return false;
    }
    result_.verdict = complete ? Verdict::Safe : Verdict::Conditional;
    result_.proof = proof;
    result_.prefix = grounds->prefix;
    result_.closure_states = proof == Proof::Closure ? closure_->states() : 0;
    result_.assumed_invariants = std::move(grounds->assumed_invariants);
    result_.inferred_invariants = std::move(grounds->inferred_invariants);
    if (!complete) effort_.note_conditional(work(), search_.bound());
    return complete;
  }

  void conclude_exhausted() {
    accept(Grounds{.prefix = convergence_ ? convergence_->prefix() : 0}, Proof::Exhaustion);
  }

  void conclude_at_last_bound() {
    if (closure_ && options_.prover == Prover::Closure &&
        run_closure(Effort::last_closure_allowance(explored_work()))) {
      return;
    }
    if (result_.verdict == Verdict::Conditional) return;
    result_.ending = Ending::BoundReached;
    const PhaseTimer timer(result_.seconds.converge);
    if (convergence_) convergence_->explain_without_test();
  }

  void conclude_unsafe() {
    note_totals();
    result_.verdict = Verdict::Unsafe;
    result_.proof = Proof::None;
    result_.assumed_invariants.clear();
    result_.inferred_invariants.clear();
    result_.bound = search_.bound();
    result_.states = result_.stored_states;
    result_.prefix = convergence_ ? convergence_->prefix() : 0;
    convergence_.reset();
    closure_.reset();
    const PhaseTimer timer(result_.seconds.trace);
    result_.counterexample = find_counterexample(exploration_, invariants_, pace_.budget);
  }

  void note_totals() {
    result_.stored_states = search_.store().size();
    result_.transitions = search_.transitions();
    search_work_ = exploration_.work();
    result_.work = work();
  }

  const Options& options_;
  const ProgressHandler& on_progress_;
  Result& result_;
  std::uint32_t last_bound_;
  engine::Pace pace_;
  UserInvariants invariants_;
  engine::Exploration exploration_;
  engine::Search& search_;
  std::optional<Convergence> convergence_;
  std::optional<Closure> closure_;
  Effort effort_;
  std::uint64_t search_work_ = 0;  // At the last level; it takes a look at every table.
  std::uint64_t overhead_ = 0;
  std::uint64_t reported_work_ = 0;
  Clock::time_point round_start_ = Clock::now();
};

}  // namespace

Result verify(engine::Model& model, const Options& options, engine::Budget& budget,
              const ProgressHandler& on_progress) {
  Result result;
  std::optional<Verifier> verifier;
  try {
    verifier.emplace(model, options, budget, on_progress, result).run();
  } catch (const engine::OutOfBudget&) {
    result.ending = Ending::OutOfBudget;
  } catch (const std::bad_alloc&) {
    budget.stop(engine::StopReason::Memory);
    result.ending = Ending::OutOfBudget;
  } catch (const Declined&) {
    result.ending = Ending::Declined;
  } catch (const engine::LimitReached& limit) {
    result.ending = Ending::ModelLimit;
    result.limit = limit.what;
  }
  if (verifier) verifier->fill_in_totals();
  return result;
}

}  // namespace plateau::abstraction
