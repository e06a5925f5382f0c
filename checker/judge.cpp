#include "checker/judge.h"

#include <algorithm>
#include <utility>

#include "checker/hunt/random_run.h"
#include "checker/liveness/fair_round.h"
#include "checker/liveness/trap_check.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {

void settle(TestResult& result, Verdict verdict, Stop stop) {
  result.verdict = verdict;
  result.stopped = stop;
  result.search.proof = abstraction::Proof::None;
  result.search.inferred_invariants.clear();
  result.search.obstacle.reset();
  result.vacuity.reset();
}

void withdraw_verdict(TestResult& result, Stop stop, std::string reason) {
  settle(result, Verdict::Unknown, stop);
  if (result.has_hot_states && result.search.liveness != abstraction::Liveness::Off)
    result.search.liveness = abstraction::Liveness::Open;
  result.warnings.push_back(std::move(reason));
}

void report_misfit(TestResult& result, const std::string& misfit) {
  std::string warning = "internal error: a failing run does not replay: " + misfit;
  if (result.trace) {
    result.warnings.push_back(std::move(warning));
  } else {
    withdraw_verdict(result, Stop::InternalError, std::move(warning));
  }
}

void Judge::adopt_counterexample(frontend::ProgramModel& model,
                                 const std::function<void()>& before_replay) {
  if (const auto& counterexample = result_.search.counterexample) {
    Script script{model.schedule(counterexample->path)};
    if (const auto monitor = counterexample->trapped_monitor) {
      const engine::Budget unlimited;
      // On the plain code, an unread value may pass a limit within the round.
      const Subject sliced = reduced(subject_);
      Run run(sliced, unlimited);
      script.trap = {model.machine(*monitor).name, script.schedule.size()};
      script = with_fair_round(sliced, run, script.schedule, script.trap->spec).value_or(script);
    }
    before_replay();
    confirm(script);
  } else {
    withdraw_verdict(result_, result_.stopped == Stop::Decided ? Stop::Memory : result_.stopped,
                     "the search met an error, but was stopped before it had the run that leads "
                     "there; allow more time or memory");
  }
}

void Judge::adopt_failing_run(Tactic& tactic, double seconds_used) {
  constexpr double kSecondsToShrinkLate = 0.2;
  if (!tactic.has_failing_run()) return;
  const bool was_proved = result_.verdict == Verdict::Safe;
  const TimeSpent timer(result_.search.seconds.trace);
  Allowance allowance = options_.allowance;
  allowance.seconds = std::max(allowance.seconds - seconds_used, kSecondsToShrinkLate);
  Watchdog shrinking(allowance);
  const Script script = tactic.failing_run(shrinking.budget());
  result_.met_limit |= shrinking.budget().stopped();
  if (!confirm(script)) return;
  result_.found_by_hunt = tactic.is_light();
  result_.search.bound = std::max(1U, static_cast<std::uint32_t>(result_.trace->longest_queue));
  result_.search.states = std::max(result_.search.states, result_.search.stored_states);
  if (was_proved && !script.trap) {
    result_.warnings.emplace_back(
        "INTERNAL ERROR: the search proved this test, yet this run fails. The run is real and "
        "the proof is wrong. Please report this, with the program");
  }
}

// A bug counts only once the plain interpreter has shown it too. No limit may lose it.
bool Judge::confirm(const Script& script) {
  if (has_missed_ && script.trap) return false;  // The way out may be among what it missed.
  Replay replayed = replay_and_check(subject_, script, InDoubt::Trust, budget_);
  if (has_missed_ && (!replayed.trace.failure || replayed.limit)) return false;
  if (replayed.limit && !replayed.trace.failure) {
    withdraw_verdict(result_, Stop::Limit,
                     "the search met an error, but its run cannot be replayed within the limits");
    result_.search.limit = *replayed.limit;
    return false;
  }
  if (replayed.limit) result_.warnings.push_back(warning_of_reduced_trace(*replayed.limit));
  if (!replayed.trace.failure) {
    misfit_ = replayed.misfit.value_or("it passes on the plain interpreter");
    return false;
  }
  settle(result_, Verdict::Unsafe, Stop::Decided);
  result_.search.verdict = abstraction::Verdict::Unsafe;
  result_.search.bound =
      std::max(result_.search.bound, static_cast<std::uint32_t>(replayed.trace.longest_queue));
  const std::string& kind = replayed.trace.failure->kind;
  const bool stays_hot = kind == "trap" || kind == "hot-monitor" ||
                         (replayed.trace.hot_spec &&
                          (kind == "deadlock" || (kind == "spin" && !options_.fail_on_spin)));
  if (options_.search.liveness && result_.has_hot_states)
    result_.search.liveness =
        stays_hot ? abstraction::Liveness::Violated : abstraction::Liveness::Open;
  result_.suspect.reset();
  result_.trace = std::move(replayed.trace);
  result_.cause.reset();
  result_.growth.clear();
  result_.delays.reset();
  const engine::Budget unlimited;
  ledger_.note_reached(Player(reduced(subject_), unlimited).marks_of(script.schedule));
  return true;
}

}  // namespace plateau::checker
