#include "checker/attempt.h"

#include <utility>

#include "checker/conclusion.h"
#include "checker/effort/portfolio.h"
#include "checker/effort/restart.h"
#include "checker/judge.h"
#include "checker/liveness/trap_tactic.h"
#include "checker/tactics/blurring.h"
#include "checker/tactics/closure.h"
#include "checker/tactics/saturation.h"
#include "frontend/bytecode/techniques.h"

namespace plateau::checker {
namespace {

using Rules = std::shared_ptr<frontend::Condenser>;

class Attempt {
 public:
  explicit Attempt(Inquiry& inquiry)
      : inquiry_(inquiry),
        options_(inquiry.options),
        portfolio_(new_model(), options_.search, inquiry.budget(),
                   [this](const Progress& progress) { return tell_listener(progress); }) {
    add_tactics();
  }

  // Answers with the rules of the next attempt, if it takes another.
  Rules make() {
    if (Rules better = search()) {
      write_off(portfolio_.progress().work);
      return better;
    }
    TestResult& result = inquiry_.result;
    const TestResult blank = result;
    const std::optional<std::string> misfit = conclude(inquiry_, portfolio_);
    if (Rules better = result.trace ? nullptr : rules_after_end(misfit.has_value())) {
      write_off(result.search.work);
      result = blank;
      return better;
    }
    if (misfit) report_misfit(result, *misfit);
    return nullptr;
  }

 private:
  frontend::ModelOptions model_options() const {
    return {options_.search.reduce, options_.fail_on_spin, inquiry_.rules};
  }

  frontend::ProgramModel& new_model() {
    inquiry_.model = std::make_shared<frontend::ProgramModel>(inquiry_.subject.code,
                                                              model_options(), inquiry_.budget());
    return *inquiry_.model;
  }

  void add_tactics() {
    const abstraction::Options& search = options_.search;
    if (search.bound) return;
    frontend::ProgramModel& model = *inquiry_.model;
    engine::Budget& budget = inquiry_.budget();
    const Subject& subject = inquiry_.subject;
    Scouted& scouted = inquiry_.scouted;
    if (search.runs(abstraction::Prover::Closure)) {
      portfolio_.add(closure_tactic(model, search, portfolio_.pace()));
    }
    // What the scout has decided needs neither. Their spurious states could make its rules miss.
    const bool may_guess = search.invariants.empty() && !scouted.has_decided;
    if (search.runs(abstraction::Prover::Saturation) && may_guess && search.uses("saturation")) {
      portfolio_.add(saturation_tactic(model, search, budget));
    }
    if (search.prover == abstraction::Prover::Auto && may_guess &&
        search.uses(frontend::kBlurredComparisons)) {
      portfolio_.add(blurring_tactic(subject.code, model, search, budget));
    }
    if (search.liveness && model.has_hot_states()) {
      portfolio_.add(trap_tactic(subject, model, portfolio_.result(), budget,
                                 options_.hunt ? std::optional(options_.seed) : std::nullopt));
    }
    if (inquiry_.rules && !scouted.has_decided) {
      portfolio_.add(growth_scout(subject.code, model_options(), search, budget, scouted));
    }
    if (!inquiry_.hunts) return;
    portfolio_.add(hunting_tactic(*inquiry_.hunts, inquiry_.earlier_work, budget));
    inquiry_.hunts->outlook.begin_search();
    portfolio_.yield_to_hunts(inquiry_.hunts->outlook);
  }

  bool tell_listener(Progress progress) const {
    if (!options_.listener) return true;
    progress.work += inquiry_.earlier_work;
    TestResult figures;
    for (const auto& tactic : portfolio_.tactics()) {
      if (tactic->is_light()) tactic->describe(figures);
    }
    return options_.listener(progress, figures);
  }

  // To its end, unless there are better rules before that.
  Rules search() {
    const Scouted& scouted = inquiry_.scouted;
    const bool was_scouted = scouted.has_decided;
    RestartTimer timer;
    for (bool goes_on = true; goes_on;) {
      goes_on = portfolio_.advance();
      const bool met_limit = portfolio_.result().ending == abstraction::Ending::ModelLimit;
      if ((goes_on || met_limit) && scouted.has_decided && !was_scouted)
        return scouted.rules->next();
      // The hunt would take all the time that is left, or give a run that the next could better.
      if (inquiry_.has_missed() && has_ended_empty_handed()) return inquiry_.rules->next();
      if (goes_on && timer.is_due(inquiry_.has_missed(), portfolio_.progress().work))
        return inquiry_.rules->next();
    }
    return nullptr;
  }

  bool was_stopped() const {
    const abstraction::Ending ending = portfolio_.result().ending;
    return ending == abstraction::Ending::OutOfBudget || ending == abstraction::Ending::Declined;
  }

  bool has_ended_empty_handed() const {
    return !portfolio_.is_searching() && !was_stopped() && !portfolio_.was_ended_by_find() &&
           portfolio_.result().verdict != abstraction::Verdict::Unsafe;
  }

  // For a search that has ended with no bug to show.
  Rules rules_after_end(bool had_misfit) const {
    const Rules& rules = inquiry_.rules;
    const abstraction::Result& found = portfolio_.result();
    if (inquiry_.has_missed()) return was_stopped() ? nullptr : rules->next();
    if (!had_misfit || !rules) return nullptr;
    // Narrowed choices can close a trap earlier in a run than the real ones do.
    const bool was_trap = !found.counterexample || found.counterexample->trapped_monitor;
    if (was_trap && rules->has_narrowed())
      return frontend::Condenser::first(inquiry_.subject.code, false);
    // Shifting closes a local loop that counts, which the plain code cannot show.
    return rules->has_stopped_growth() ? rules->next(false, false, false) : nullptr;
  }

  void write_off(std::uint64_t work) {
    inquiry_.earlier_work += work;
    inquiry_.earlier_seconds += seconds_so_far();
    if (inquiry_.hunts) inquiry_.hunts->outlook.note_lost_work(work);
  }

  // Hunts outlast an attempt, and keep their own time.
  abstraction::PhaseSeconds seconds_so_far() const {
    TestResult figures;
    figures.search.seconds = portfolio_.result().seconds;
    for (const auto& tactic : portfolio_.tactics()) {
      if (!tactic->is_light()) tactic->describe(figures);
    }
    return figures.search.seconds;
  }

  Inquiry& inquiry_;
  const CheckOptions& options_;
  Portfolio portfolio_;
};

}  // namespace

void attempt_until_concluded(Inquiry& inquiry) {
  const abstraction::Options& search = inquiry.options.search;
  if (search.reduce) {
    inquiry.rules =
        frontend::Condenser::first(inquiry.subject.code, search.uses(frontend::kNarrowedChoices));
  }
  while (Rules better = Attempt(inquiry).make()) inquiry.rules = std::move(better);
}

}  // namespace plateau::checker
