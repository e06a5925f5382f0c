#include "cli/check/checker.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <new>
#include <utility>

#include "cli/hunt/pacer.h"
#include "cli/hunt/shrink.h"
#include "cli/limits/signals.h"
#include "cli/system/resources.h"
#include "cli/trace/replay.h"
#include "frontend/model/program_model.h"
#include "frontend/program/program.h"

namespace plateau::cli {
namespace {

using ModelPointer = std::unique_ptr<frontend::ProgramModel>;

void free_model(ModelPointer& model) {
  if (!model) return;
  model.reset();
  release_free_memory();
}

Stop stop_for(engine::StopReason reason) {
  if (reason == engine::StopReason::Timeout) return Stop::Timeout;
  return reason == engine::StopReason::Signal ? Stop::Signal : Stop::Memory;
}

Stop stop_for(abstraction::Ending ending, engine::StopReason reason) {
  switch (ending) {
    case abstraction::Ending::BoundReached:
      return Stop::Bound;
    case abstraction::Ending::OutOfBudget:
      return stop_for(reason);
    case abstraction::Ending::ModelLimit:
      return Stop::Limit;
    default:
      return Stop::Decided;
  }
}

// Unsafe is not among them: only a replay gives that verdict.
Verdict verdict_for(abstraction::Verdict verdict) {
  switch (verdict) {
    case abstraction::Verdict::Safe:
      return Verdict::Safe;
    case abstraction::Verdict::Bounded:
      return Verdict::Bounded;
    case abstraction::Verdict::Conditional:
      return Verdict::Conditional;
    default:
      return Verdict::Unknown;
  }
}

// The work on one test.
class TestCheck {
 public:
  TestCheck(const frontend::Program& program, const frontend::Test& test,
            const CheckOptions& options, Allowance allowance, ModelPointer& model)
      : program_(program), test_(test), options_(options), allowance_(allowance), model_(model) {
    result_.test = test.name;
    result_.reduced = options.search.reduce;
    result_.threads = options.threads;
    for (const abstraction::Invariant& invariant : options.search.invariants) {
      result_.given_invariants.push_back(invariant.text);
    }
    subject_ = {{test.name, options.is_main, options.fail_on_spin, result_.given_invariants},
                nullptr,
                options.search.invariants};
  }

  TestResult run(const ProgressListener& listener) && {
    try {
      decide(listener);
    } catch (const std::bad_alloc&) {
      withdraw_verdict(Stop::Memory, "the system refused more memory");
    } catch (const std::exception& error) {
      withdraw_verdict(Stop::InternalError, std::string("internal error: ") + error.what());
    }
    if (hunting()) result_.hunt = hunt_.coverage();
    result_.hunt_seconds = hunt_.seconds();
    result_.seconds = clock_.seconds();
    result_.peak_memory_bytes = peak_resident_bytes();
    return std::move(result_);
  }

 private:
  bool hunting() const { return options_.hunt && !options_.search.bound; }

  Allowance what_is_left() const {
    return {allowance_.seconds - clock_.seconds(), allowance_.memory_bytes};
  }

  void decide(const ProgressListener& listener) {
    if (interrupted() || allowance_.seconds <= 0) {
      result_.stopped = interrupted() ? Stop::Signal : Stop::Timeout;
      return;
    }
    free_model(model_);
    subject_.code = frontend::compile(program_, test_);
    Watchdog watchdog(what_is_left());
    search(watchdog.budget(), listener);
    if (model_) read_model();
    if (has_counterexample_) adopt_counterexample();
    if (result_.trace || !hunting()) return;
    hunt_on();
    if (hunt_.found_bug()) adopt_hunted_bug();
  }

  void search(engine::Budget& budget, const ProgressListener& listener) {
    Pacer pacer(hunt_, budget);
    const auto on_progress = [&](const abstraction::Progress& progress) {
      listener(progress, hunt_.coverage());
      return !hunting() || pacer.share(progress, model_->local_state_count());
    };
    try {
      budget.check();
      model_ = std::make_unique<frontend::ProgramModel>(
          program_, test_, frontend::ModelOptions{options_.search.reduce, options_.fail_on_spin},
          budget);
      if (hunting() && !pacer.share({}, 0)) return;
      result_.search = abstraction::verify(*model_, options_.search, budget, on_progress);
    } catch (const engine::OutOfBudget&) {
      result_.search.ending = abstraction::Ending::OutOfBudget;
    }
    const abstraction::Result& found = result_.search;
    has_counterexample_ = found.verdict == abstraction::Verdict::Unsafe &&
                          on_progress({found.bound, found.states, found.work});
    result_.verdict = verdict_for(found.verdict);
    result_.stopped = stop_for(result_.search.ending, budget.reason());
  }

  void read_model() {
    result_.has_hot_states = model_->has_hot_states();
    for (const frontend::Warning& warning : model_->warnings()) {
      result_.warnings.push_back(to_string(warning.place) + ": " + warning.message);
    }
    if (result_.verdict == Verdict::Safe || result_.verdict == Verdict::Conditional) {
      result_.vacuity = model_->vacuity();
    } else if (result_.search.verdict != abstraction::Verdict::Unsafe && !hunt_.found_bug()) {
      result_.growth = model_->growth();
    }
  }

  void hunt_on() {
    if (result_.stopped != Stop::Memory && result_.stopped != Stop::Limit) return;
    if (result_.stopped == Stop::Memory) free_model(model_);
    Watchdog watchdog(what_is_left());
    hunt_after_search(hunt_, watchdog.budget());
  }

  void adopt_counterexample() {
    if (const auto& counterexample = result_.search.counterexample) {
      confirm(model_->schedule(counterexample->path));
    } else {
      withdraw_verdict(result_.stopped == Stop::Decided ? Stop::Memory : result_.stopped,
                       "the search met an error, but was stopped before it had the run that leads "
                       "there; allow more time or memory");
    }
  }

  void adopt_hunted_bug() {
    const bool was_proved = result_.verdict == Verdict::Safe;
    const Stopwatch clock;
    Allowance allowance = what_is_left();
    allowance.seconds = std::max(allowance.seconds, kSecondsToShrinkLate);
    const frontend::Schedule schedule =
        shrink(subject_, hunt_.failing_schedule(unlimited_), Watchdog(allowance).budget());
    result_.search.seconds.trace += clock.seconds();
    if (!confirm(schedule)) return;
    result_.found_by_hunt = true;
    result_.search.bound = std::max(1U, static_cast<std::uint32_t>(result_.trace->longest_queue));
    result_.search.states = std::max(result_.search.states, result_.search.stored_states);
    if (was_proved) {
      result_.warnings.emplace_back(
          "INTERNAL ERROR: the search proved this test, yet this run fails. The run is real and "
          "the proof is wrong. Please report this, with the program");
    }
  }

  // A bug counts only once the plain interpreter has shown it too.
  bool confirm(frontend::Schedule schedule) {
    Replay replayed = replay(subject_, {std::move(schedule)}, unlimited_);
    if (!replayed.trace.failure) {
      withdraw_verdict(Stop::InternalError,
                       "internal error: a failing run does not replay: " +
                           replayed.misfit.value_or("it passes on the plain interpreter"));
      return false;
    }
    settle(Verdict::Unsafe, Stop::Decided);
    result_.trace = std::move(replayed.trace);
    result_.growth.clear();
    return true;
  }

  void withdraw_verdict(Stop stop, std::string reason) {
    settle(Verdict::Unknown, stop);
    result_.warnings.push_back(std::move(reason));
  }

  // Overrules the search.
  void settle(Verdict verdict, Stop stop) {
    result_.verdict = verdict;
    result_.stopped = stop;
    result_.search.proof = abstraction::Proof::None;
    result_.search.inferred_invariants.clear();
    result_.search.obstacle.reset();
    result_.vacuity.reset();
  }

  static constexpr double kSecondsToShrinkLate = 0.2;

  const frontend::Program& program_;
  const frontend::Test& test_;
  const CheckOptions& options_;
  Allowance allowance_;
  ModelPointer& model_;
  Stopwatch clock_;
  engine::Budget unlimited_;  // For runs that have been seen to end: no limit may lose a bug.
  Subject subject_;
  Hunt hunt_{subject_, options_.seed};
  // One that the search found too late counts for nothing: with other timing the search might
  // have been ended first.
  bool has_counterexample_ = false;
  TestResult result_;
};

}  // namespace

Checker::Checker(const frontend::Program& program, CheckOptions options)
    : program_(program), options_(std::move(options)) {}

Checker::~Checker() {
  [[maybe_unused]] static const void* volatile still_reachable;  // So it is no leak to a sanitizer.
  still_reachable = model_.release();
}

TestResult Checker::check(const frontend::Test& test, Allowance allowance,
                          const ProgressListener& listener) {
  if (test.cannot_run) return invalid_result(test.name, {*test.cannot_run});
  const tbb::global_control workers(tbb::global_control::max_allowed_parallelism, options_.threads);
  tbb::task_arena arena(static_cast<int>(options_.threads));
  return arena.execute(
      [&] { return TestCheck(program_, test, options_, allowance, model_).run(listener); });
}

}  // namespace plateau::cli
