#include "checker/conclusion.h"

#include "checker/judge.h"
#include "checker/model_notes.h"
#include "frontend/bytecode/code.h"
#include "support/system/resources.h"

namespace plateau::checker {
namespace {

Stop stop_after(abstraction::Ending ending, engine::StopReason reason) {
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

class Conclusion {
 public:
  Conclusion(Inquiry& inquiry, Portfolio& portfolio)
      : inquiry_(inquiry),
        portfolio_(portfolio),
        options_(inquiry.options),
        ledger_(*inquiry.ledger),
        result_(inquiry.result) {}

  std::optional<std::string> draw() {
    result_.search = portfolio_.result();
    add_techniques(result_.search, inquiry_.subject.code->reduced->techniques);
    result_.verdict = verdict_for(result_.search.verdict);
    result_.stopped = stop_after(result_.search.ending, inquiry_.budget().reason());
    if (inquiry_.rules) add_techniques(result_.search, inquiry_.rules->techniques());
    if (inquiry_.has_missed()) {
      settle(result_, Verdict::Unknown, result_.stopped);
      result_.search.bound = 0;
      result_.search.liveness = abstraction::Liveness::None;
      result_.search.every_run_is_cut_off = false;
      result_.search.never_cold.clear();
    }
    ledger_.note_met(inquiry_.model->marks());
    add_model_notes(result_, *inquiry_.model, options_.search.liveness);
    if (options_.diagnose && needs_diagnosis())
      add_diagnosis(result_, *inquiry_.model,
                    (inquiry_.scouted.rules ? inquiry_.scouted.rules : inquiry_.rules).get());
    return judge_bugs();
  }

 private:
  // Each sort of tactic gives its figures while it still has its tables.
  std::optional<std::string> judge_bugs() {
    Judge judge(inquiry_.subject, options_, inquiry_.has_missed(), inquiry_.budget(), ledger_,
                result_);
    const auto for_each_tactic = [&](bool light, const auto& ask) {
      for (const auto& tactic : portfolio_.tactics()) {
        if (tactic->is_light() == light) ask(*tactic);
      }
    };
    const auto describe = [&](const Tactic& tactic) { tactic.describe(result_); };
    const auto adopt = [&](Tactic& tactic) {
      if (!result_.trace) judge.adopt_failing_run(tactic, inquiry_.clock.seconds());
    };
    for_each_tactic(false, describe);
    if (result_.search.verdict == abstraction::Verdict::Unsafe && !portfolio_.search_was_late())
      judge.adopt_counterexample(*inquiry_.model, [&] { make_room_for_trace(); });
    for_each_tactic(false, adopt);
    if (!result_.trace && result_.stopped == Stop::Memory) go_on_without_tables();
    if (!result_.trace && portfolio_.has_light_find()) make_room_for_trace();
    if (inquiry_.hunts) note_what_the_hunt_reached(inquiry_.hunts->runs);
    for_each_tactic(true, describe);
    for_each_tactic(true, adopt);
    return judge.misfit();
  }

  // A search that is only restarted needs no reason, nor does one that ends where it was told to.
  bool needs_diagnosis() const {
    return (result_.verdict == Verdict::Bounded || result_.verdict == Verdict::Unknown) &&
           result_.search.verdict != abstraction::Verdict::Unsafe &&
           result_.stopped != Stop::Decided && result_.stopped != Stop::Bound &&
           (!inquiry_.has_missed() || result_.stopped != Stop::Limit);
  }

  // A decided check repeats, though the number of runs beside it does not.
  void note_what_the_hunt_reached(Hunt& hunt) {
    const bool is_its_find = !result_.trace && hunt.found_bug();
    if (is_its_find) ledger_.forget_met();
    if (is_its_find || result_.stopped != Stop::Decided)
      ledger_.note_reached(hunt.marks_within(UINT64_MAX));
    if (result_.stopped == Stop::Decided || result_.stopped == Stop::Bound)
      ledger_.confirm_with(hunt, result_.search.work);
  }

  void drop_tables() {
    portfolio_.go_on_lightly();
    inquiry_.model.reset();
    release_free_memory();
  }

  // No limit stops a replay. Tables that leave it ample room are not worth the time to free them.
  void make_room_for_trace() {
    const std::uint64_t limit = options_.allowance.memory_bytes;
    if (limit != 0 && resident_bytes() > limit / 2) drop_tables();
  }

  void go_on_without_tables() {
    result_.met_limit = true;
    drop_tables();
    inquiry_.budget().lift_memory_stop();
    while (portfolio_.advance()) {
    }
  }

  Inquiry& inquiry_;
  Portfolio& portfolio_;
  const CheckOptions& options_;
  Ledger& ledger_;
  TestResult& result_;
};

}  // namespace

std::optional<std::string> conclude(Inquiry& inquiry, Portfolio& portfolio) {
  return Conclusion(inquiry, portfolio).draw();
}

Stop stop_for(engine::StopReason reason) {
  if (reason == engine::StopReason::Timeout) return Stop::Timeout;
  return reason == engine::StopReason::Signal ? Stop::Signal : Stop::Memory;
}

}  // namespace plateau::checker
