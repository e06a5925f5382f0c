#include "abstraction/deepening.h"

#include <algorithm>
#include <utility>

#include "abstraction/explain/counterexample.h"
#include "abstraction/liveness/trap_search.h"
#include "abstraction/terms/reductions.h"
#include "engine/limit_reached.h"

namespace plateau::abstraction {
namespace {

// A round or a level costs something even when it has few states.
constexpr std::uint64_t kWorkPerRound = 2'000;
constexpr std::uint64_t kWorkPerLevel = 50;

std::uint64_t frontier_size(const engine::Search& search) {
  std::uint64_t size = 0;
  for (const auto block : search.frontier().spans()) size += block.size();
  return size;
}

}  // namespace

void Deepening::advance() {
  explore_level();                                      // Compute R_k and α(R_k).
  if (search_.found_error()) return conclude_unsafe();  // Error reachable with bound k.
  if (!search_.finished()) return;
  record_round();
  if (finds_trap()) return;                                 // A monitor can stay hot for ever.
  if (!search_.was_blocked()) return conclude_exhausted();  // R_k is all there is.
  while (at_plateau()) {                                    // α(R_k) = α(R_k-1).
    if (passes_convergence_test()) return;                  // Safe for any bound.
    if (!raise_prefix()) break;
  }
  if (bound_ == last_bound_) return conclude_at_last_bound();
  begin_next_round();  // k := k + 1.
}

bool accept_proof(Result& result, Grounds grounds) {
  const bool complete = grounds.assumed_invariants.empty();
  if (complete && grounds.proves_liveness && result.liveness == Liveness::Open) {
    result.liveness = Liveness::Proved;
    add_techniques(result, grounds.techniques);
  }
  if (result.verdict == Verdict::Safe) return is_fully_proved(result);
  if (result.verdict == Verdict::Conditional &&
      grounds.assumed_invariants.size() >= result.assumed_invariants.size()) {
    return false;
  }
  result.verdict = complete ? Verdict::Safe : Verdict::Conditional;
  result.ending = Ending::Decided;
  result.limit.clear();
  result.proof = grounds.prover;
  result.prefix = grounds.prefix;
  result.closure_states = grounds.states;
  add_techniques(result, grounds.techniques);
  result.assumed_invariants = std::move(grounds.assumed_invariants);
  result.inferred_invariants = std::move(grounds.inferred_invariants);
  if (complete) result.obstacle.reset();
  return is_fully_proved(result);
}

Deepening::Deepening(engine::Model& model, const Options& options, engine::Pace& pace,
                     Result& result)
    : options_(options),
      pace_(pace),
      result_(result),
      last_bound_(std::min(options.bound.value_or(engine::kUnbounded),
                           options.max_bound.value_or(engine::kUnbounded))),
      bound_(std::min(1U, last_bound_)),
      invariants_(model, options.invariants),
      exploration_(model,
                   {.bound = bound_,
                    .last_bound = last_bound_,
                    .reductions = reductions_of(options),
                    .watch = &invariants_},
                   pace),
      search_(exploration_.search()) {
  if (!options.bound) convergence_.emplace(search_, options, invariants_, pace);
  for (const engine::Automaton* machine : search_.system().automata.order()) {
    if (machine->info().has_hot_states)
      result_.liveness = options.liveness ? Liveness::Open : Liveness::Off;
  }
}

std::uint64_t Deepening::work() const {
  return (is_exploring_ ? exploration_.work() : search_work_) + overhead_ + trap_work_ +
         (convergence_ ? convergence_->work() : 0);
}

void Deepening::fill_in_totals() {
  add_techniques(result_, exploration_.techniques_used());
  if (result_.verdict == Verdict::Unsafe) return;
  result_.stored_states = search_.store().size();
  result_.transitions = search_.transitions();
  if (result_.verdict == Verdict::Unknown) result_.states = result_.stored_states;
  if (!convergence_) return;
  if (result_.proof == Proof::None) result_.prefix = convergence_->prefix();
  if (result_.verdict != Verdict::Safe) result_.obstacle = convergence_->obstacle();
}

void Deepening::explore_level() {
  {
    const TimeSpent timer(result_.seconds.explore);
    expanded_ += frontier_size(search_);
    is_exploring_ = true;
    search_.advance();
    is_exploring_ = false;
    search_work_ = exploration_.work();
    overhead_ += kWorkPerLevel;
    forecast_next_level();
  }
  if (search_.found_error()) return;
  if (search_.limit()) throw engine::LimitReached{*search_.limit()};
  const TimeSpent timer(result_.seconds.project);
  if (follows_convergence()) convergence_->project_frontier();
}

void Deepening::forecast_next_level() {
  next_level_ = frontier_size(search_) * (search_work_ / std::max<std::uint64_t>(expanded_, 1));
}

void Deepening::record_round() {
  if (result_.verdict == Verdict::Safe) return;  // The search only goes on for liveness.
  result_.rounds.push_back({.k = bound_, .states = states(), .seconds = round_clock_.seconds()});
  note_abstract_states();
  result_.bound = bound_;
  result_.states = states();
  if (result_.verdict == Verdict::Unknown) result_.verdict = Verdict::Bounded;
}

void Deepening::note_abstract_states() {
  if (!follows_convergence()) return;
  result_.rounds.back().abstract_states = convergence_->abstract_states();
  result_.rounds.back().prefix = convergence_->prefix();
}

void Deepening::begin_next_round() {
  round_clock_ = {};
  overhead_ += kWorkPerRound;
  search_.raise_bound();
  forecast_next_level();
  ++bound_;
  const TimeSpent timer(result_.seconds.project);
  if (follows_convergence()) convergence_->begin_round();
}

bool Deepening::at_plateau() {
  const TimeSpent timer(result_.seconds.project);
  const bool plateau = follows_convergence() && convergence_->at_plateau(explored());
  note_abstract_states();
  return plateau;
}

bool Deepening::passes_convergence_test() {
  const TimeSpent timer(result_.seconds.converge);
  std::optional<Grounds> grounds = convergence_->test();
  if (!grounds) return false;
  grounds->prover = Proof::Convergence;
  is_over_ = accept_proof(result_, std::move(*grounds));
  return is_over_;
}

bool Deepening::raise_prefix() {
  const TimeSpent timer(result_.seconds.project);
  return convergence_->refine(explored());
}

// Unless the round is the last, or all that is left to do, this gets a small share of the effort.
bool Deepening::finds_trap() {
  if (result_.liveness != Liveness::Open) return false;
  const bool is_complete = !search_.was_blocked();
  const std::uint64_t allowance =
      engine::kLittleWork + explored() / (result_.verdict == Verdict::Safe ? 1 : 8);
  const bool is_due = trap_work_ <= allowance && search_.transitions() <= 4 * allowance;
  if (!is_complete && (options_.bound || !is_due)) return false;
  // A limit that ends the search for traps must not take the proof of safety with it.
  if (is_complete) accept_proof(result_, exhaustion());
  const TimeSpent timer(result_.seconds.liveness);
  TrapFindings found = search_for_traps(search_, pace_);
  trap_work_ += found.work;
  result_.never_cold = std::move(found.never_cold);
  result_.trap_suspects.insert(result_.trap_suspects.end(), found.suspects.begin(),
                               found.suspects.end());
  if (is_complete && found.all_can_cool) result_.liveness = Liveness::Proved;
  if (!found.trap) return false;
  note_bug();
  result_.liveness = Liveness::Violated;
  result_.counterexample = std::move(found.trap);
  return true;
}

Grounds Deepening::exhaustion() const {
  return {.prefix = convergence_ ? convergence_->prefix() : 0, .prover = Proof::Exhaustion};
}

void Deepening::conclude_exhausted() {
  is_over_ = true;
  accept_proof(result_, exhaustion());
  result_.every_run_is_cut_off = every_run_is_cut_off(search_, pace_);
}

void Deepening::conclude_at_last_bound() {
  is_over_ = true;
  if (result_.verdict == Verdict::Conditional || result_.verdict == Verdict::Safe) return;
  result_.ending = Ending::BoundReached;
  const TimeSpent timer(result_.seconds.converge);
  if (convergence_) convergence_->explain_without_test();
}

void Deepening::note_bug() {
  is_over_ = true;
  result_.states = result_.stored_states = states();
  result_.transitions = search_.transitions();
  result_.verdict = Verdict::Unsafe;
  result_.proof = Proof::None;
  result_.assumed_invariants.clear();
  result_.inferred_invariants.clear();
  result_.bound = bound_;
  result_.prefix = convergence_ ? convergence_->prefix() : 0;
  overhead_ += convergence_ ? convergence_->work() : 0;
  convergence_.reset();
}

void Deepening::conclude_unsafe() {
  note_bug();
  if (!options_.wants_trace) return;
  const TimeSpent timer(result_.seconds.trace);
  result_.counterexample = find_counterexample(exploration_, invariants_, pace_.budget);
  if (result_.counterexample) result_.bound = result_.counterexample->bound;
}

}  // namespace plateau::abstraction
