#include "checker/checker.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <new>
#include <utility>

#include "checker/coverage/ledger.h"
#include "checker/effort/portfolio.h"
#include "checker/effort/restart.h"
#include "checker/judge.h"
#include "checker/liveness/trap_tactic.h"
#include "checker/model_notes.h"
#include "checker/tactics/blurring.h"
#include "checker/tactics/closure.h"
#include "checker/tactics/growth_scout.h"
#include "checker/tactics/hunting.h"
#include "checker/tactics/saturation.h"
#include "engine/concurrent/parallel.h"
#include "frontend/automata/program_model.h"
#include "frontend/bytecode/code.h"
#include "frontend/bytecode/techniques.h"
#include "frontend/compile.h"
#include "frontend/condense/condenser.h"
#include "frontend/typed_tree/program.h"
#include "support/system/resources.h"

namespace plateau::checker {
namespace {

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
    case abstraction::Ending::Declined:
      return Stop::Signal;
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
            const CheckOptions& options)
      : program_(program), test_(test), options_(options) {
    result_.test = test.name;
    result_.reduced = options.search.reduce;
    result_.requires_liveness = options.search.require_liveness;
    result_.threads = static_cast<unsigned>(engine::worker_count());
    for (const abstraction::Invariant& invariant : options.search.invariants) {
      result_.given_invariants.push_back(invariant.text);
    }
    subject_ = {{test.name, options.is_main, options.fail_on_spin, result_.given_invariants},
                nullptr,
                options.search.invariants};
    result_.loading = loading_of(program, test);
    add_load_warnings(result_, program.warnings);
    if (program.dialect_was_chosen) subject_.setup.dialect = program.dialect;
    for (const frontend::SourceFile& file : program.sources.files) {
      if (file.is_stub) subject_.setup.stubs.push_back(file);
    }
  }

  TestResult run() && {
    try {
      decide();
    } catch (const engine::OutOfBudget&) {
      result_.stopped = stop_for(watchdog_.budget().reason());
    } catch (const std::bad_alloc&) {
      withdraw_verdict(result_, Stop::Memory, "the system refused more memory");
    } catch (const std::exception& error) {
      withdraw_verdict(result_, Stop::InternalError,
                       std::string("internal error: ") + error.what());
    }
    warn_of_suspect(result_);
    result_.met_limit |= watchdog_.budget().stopped() || result_.stopped == Stop::Memory;
    if (ledger_) result_.coverage = ledger_->coverage();
    result_.seconds = clock_.seconds();
    result_.peak_memory_bytes = peak_resident_bytes();
    result_.tables = std::move(model_);
    return std::move(result_);
  }

 private:
  void add_tactics(Portfolio& portfolio) {
    const abstraction::Options& search = options_.search;
    if (search.bound) return;
    if (search.runs(abstraction::Prover::Closure)) {
      portfolio.add(closure_tactic(*model_, search, portfolio.pace()));
    }
    // What the scout has decided needs neither. Their spurious states could make its rules miss.
    const bool may_guess = search.invariants.empty() && !scouted_.has_decided;
    if (search.runs(abstraction::Prover::Saturation) && may_guess && search.uses("saturation")) {
      portfolio.add(saturation_tactic(*model_, search, watchdog_.budget()));
    }
    if (search.prover == abstraction::Prover::Auto && may_guess &&
        search.uses(frontend::kBlurredComparisons)) {
      portfolio.add(blurring_tactic(subject_.code, *model_, search, watchdog_.budget()));
    }
    if (search.liveness && model_->has_hot_states()) {
      portfolio.add(trap_tactic(subject_, *model_, portfolio.result(), watchdog_.budget(),
                                options_.hunt ? std::optional(options_.seed) : std::nullopt));
    }
    if (rules_ && !scouted_.has_decided) {
      portfolio.add(
          growth_scout(subject_.code, model_options(), search, watchdog_.budget(), scouted_));
    }
    if (!hunt_) return;
    portfolio.add(hunting_tactic(*hunt_, delays_ ? &*delays_ : nullptr, watchdog_.budget()));
    outlook_->begin_search();
    portfolio.yield_to_hunts(*outlook_);
  }

  void prepare_hunt() {
    const abstraction::Options& search = options_.search;
    ledger_.emplace(program_, *subject_.code);
    if (!options_.hunt || search.bound) return;
    hunt_.emplace(search.reduce ? reduced(subject_) : subject_, options_.seed, options_.hunt_limits,
                  search.uses("novelty"), watchdog_.budget());
    const std::uint64_t memory =
        options_.allowance.memory_bytes != 0 ? options_.allowance.memory_bytes : UINT64_MAX;
    hunt_->limit_caches(memory / 16);
    outlook_.emplace(subject_.code->instructions.size());
    if (search.uses("delay-bounding") && !options_.hunt_limits.only_uniform)
      delays_.emplace(hunt_->subject(), watchdog_.budget(), memory / 6);
  }

  frontend::ModelOptions model_options() const {
    return {options_.search.reduce, options_.fail_on_spin, rules_};
  }

  bool has_missed() const { return rules_ && rules_->has_missed(); }

  void decide() {
    engine::Budget& budget = watchdog_.budget();
    budget.check();
    subject_.code = frontend::compile(
        program_, test_, [this](std::string_view name) { return options_.search.uses(name); },
        budget);
    prepare_hunt();
    if (options_.search.reduce) {
      rules_ = frontend::Condenser::first(subject_.code,
                                          options_.search.uses(frontend::kNarrowedChoices));
    }
    const TestResult blank = result_;
    while (std::shared_ptr<frontend::Condenser> better = attempt()) {
      result_ = blank;
      rules_ = std::move(better);
    }
  }

  // One search under the current rules. Answers with those of the next, if it takes another.
  std::shared_ptr<frontend::Condenser> attempt() {
    engine::Budget& budget = watchdog_.budget();
    model_ = std::make_shared<frontend::ProgramModel>(subject_.code, model_options(), budget);
    const std::uint64_t earlier_work = work_;
    Portfolio portfolio(*model_, options_.search, budget, [&](Progress progress) {
      progress.work += earlier_work;
      return !options_.listener || options_.listener(progress, figures_of(portfolio));
    });
    add_tactics(portfolio);
    const bool was_scouted = scouted_.has_decided;
    RestartTimer timer;
    for (bool goes_on = true; goes_on;) {
      goes_on = portfolio.advance();
      work_ = earlier_work + portfolio.progress().work;
      const bool is_open = goes_on || portfolio.result().ending == abstraction::Ending::ModelLimit;
      if (is_open && scouted_.has_decided && !was_scouted) return scouted_.rules->next();
      // The hunt would take all the time that is left.
      if (has_missed() && portfolio.result().ending == abstraction::Ending::ModelLimit)
        return rules_->next();
      if (goes_on && timer.is_due(has_missed(), work_ - earlier_work)) return rules_->next();
    }
    conclude(portfolio);
    result_.search.work += earlier_work;
    if (result_.stopped == Stop::InternalError && rules_ && !has_missed()) {
      // Narrowed choices can close a trap earlier in a run than the real ones do.
      const auto& found = portfolio.result().counterexample;
      const bool was_trap = !found || found->trapped_monitor;
      if (was_trap && rules_->has_narrowed())
        return frontend::Condenser::first(subject_.code, false);
      // Shifting closes a local loop that counts, which the plain code cannot show.
      if (rules_->has_stopped_growth()) return rules_->next(false, false, false);
    }
    if (!has_missed() || result_.trace) return nullptr;
    const abstraction::Ending ending = portfolio.result().ending;
    const bool may_go_on =
        ending != abstraction::Ending::OutOfBudget && ending != abstraction::Ending::Declined;
    return may_go_on ? rules_->next() : nullptr;
  }

  void conclude(Portfolio& portfolio) {
    engine::Budget& budget = watchdog_.budget();
    result_.search = portfolio.result();
    add_techniques(result_.search, subject_.code->reduced->techniques);
    result_.verdict = verdict_for(result_.search.verdict);
    result_.stopped = stop_for(result_.search.ending, budget.reason());
    if (rules_) add_techniques(result_.search, rules_->techniques());
    if (has_missed()) {
      settle(result_, Verdict::Unknown, result_.stopped);
      result_.search.bound = 0;
      result_.search.liveness = abstraction::Liveness::None;
      result_.search.every_run_is_cut_off = false;
      result_.search.never_cold.clear();
    }
    ledger_->note_met(model_->marks());
    add_model_notes(result_, *model_, options_.search.liveness);
    if (options_.diagnose && needs_diagnosis())
      add_diagnosis(result_, *model_, (scouted_.rules ? scouted_.rules : rules_).get());
    judge_bugs(portfolio);
  }

  // Each sort of tactic gives its figures while it still has its tables.
  void judge_bugs(Portfolio& portfolio) {
    Judge judge(subject_, options_, has_missed(), watchdog_.budget(), *ledger_, result_);
    const auto for_each_tactic = [&](bool light, const auto& ask) {
      for (const auto& tactic : portfolio.tactics()) {
        if (tactic->is_light() == light) ask(*tactic);
      }
    };
    const auto describe = [&](const Tactic& tactic) { tactic.describe(result_); };
    const auto adopt = [&](Tactic& tactic) {
      if (!result_.trace) judge.adopt_failing_run(tactic, clock_.seconds());
    };
    for_each_tactic(false, describe);
    if (result_.search.verdict == abstraction::Verdict::Unsafe && !portfolio.search_was_late())
      judge.adopt_counterexample(*model_, [&] { make_room_for_trace(portfolio); });
    for_each_tactic(false, adopt);
    if (!result_.trace && result_.stopped == Stop::Memory) go_on_without_tables(portfolio);
    if (!result_.trace && hunt_ && hunt_->found_bug()) make_room_for_trace(portfolio);
    if (hunt_) note_what_the_hunt_reached();
    for_each_tactic(true, describe);
    for_each_tactic(true, adopt);
  }

  // A search that is only restarted needs no reason, nor does one that ends where it was told to.
  bool needs_diagnosis() const {
    return (result_.verdict == Verdict::Bounded || result_.verdict == Verdict::Unknown) &&
           result_.search.verdict != abstraction::Verdict::Unsafe &&
           result_.stopped != Stop::Decided && result_.stopped != Stop::Bound &&
           (!has_missed() || result_.stopped != Stop::Limit);
  }

  // A decided check repeats, though the number of runs beside it does not.
  void note_what_the_hunt_reached() {
    const bool is_its_find = !result_.trace && hunt_->found_bug();
    if (is_its_find) ledger_->forget_met();
    if (is_its_find || result_.stopped != Stop::Decided)
      ledger_->note_reached(hunt_->marks_within(UINT64_MAX));
    if (result_.stopped == Stop::Decided || result_.stopped == Stop::Bound)
      ledger_->confirm_with(*hunt_, result_.search.work);
  }

  static TestResult figures_of(const Portfolio& portfolio) {
    TestResult figures;
    for (const auto& tactic : portfolio.tactics()) {
      if (tactic->is_light()) tactic->describe(figures);
    }
    return figures;
  }

  void drop_tables(Portfolio& portfolio) {
    portfolio.go_on_lightly();
    model_.reset();
    release_free_memory();
  }

  // No limit stops a replay. Tables that leave it ample room are not worth the time to free them.
  void make_room_for_trace(Portfolio& portfolio) {
    const std::uint64_t limit = options_.allowance.memory_bytes;
    if (limit != 0 && resident_bytes() > limit / 2) drop_tables(portfolio);
  }

  void go_on_without_tables(Portfolio& portfolio) {
    result_.met_limit = true;
    drop_tables(portfolio);
    watchdog_.budget().lift_memory_stop();
    while (portfolio.advance()) {
    }
  }

  const frontend::Program& program_;
  const frontend::Test& test_;
  const CheckOptions& options_;
  Stopwatch clock_;
  Watchdog watchdog_{options_.allowance};
  Subject subject_;
  std::shared_ptr<frontend::Condenser> rules_;
  Scouted scouted_;
  std::uint64_t work_ = 0;  // Of all attempts.
  std::optional<Hunt> hunt_;
  std::optional<DelayHunt> delays_;
  std::optional<Outlook> outlook_;
  std::optional<Ledger> ledger_;
  std::shared_ptr<frontend::ProgramModel> model_;
  TestResult result_;
};

}  // namespace

TestResult unstarted_result(engine::StopReason reason, double seconds) {
  return {.warnings = {"the check was stopped while the program was being loaded"},
          .stopped = stop_for(reason),
          .seconds = seconds,
          .peak_memory_bytes = peak_resident_bytes(),
          .threads = 1};
}

TestResult check(const frontend::Program& program, const frontend::Test& test,
                 const CheckOptions& options) {
  if (test.cannot_run) {
    TestResult result = invalid_result(test.name, {*test.cannot_run}, program.warnings);
    result.loading = loading_of(program, test);
    return result;
  }
  const auto run = [&] { return TestCheck(program, test, options).run(); };
  if (options.threads == 0) return run();
  const tbb::global_control workers(tbb::global_control::max_allowed_parallelism, options.threads);
  return tbb::task_arena(static_cast<int>(options.threads)).execute(run);
}

}  // namespace plateau::checker
