#include "checker/model_notes.h"

#include <utility>

#include "support/text/numbers.h"

namespace plateau::checker {

void add_model_notes(TestResult& result, frontend::ProgramModel& model, bool checks_liveness) {
  result.has_hot_states = model.has_hot_states();
  if (result.has_hot_states && result.search.liveness == abstraction::Liveness::None) {
    result.search.liveness =
        checks_liveness ? abstraction::Liveness::Open : abstraction::Liveness::Off;
  }
  for (const engine::MachineId monitor : result.search.never_cold) {
    result.warnings.push_back(
        model.machine(monitor).name +
        " can go round hot and unmarked states for ever without a cold one. That is no bug, but "
        "P's checker may report it; mark a state `cold`");
  }
  if (result.search.every_run_is_cut_off)
    result.warnings.emplace_back(
        "EVERY RUN IS CUT OFF by a failed `assume`, so what would have followed it was not "
        "checked");
  for (const frontend::Warning& warning : model.warnings()) {
    result.warnings.push_back(to_string(warning.place) + ": " + warning.message);
  }
  if (result.verdict == Verdict::Safe || result.verdict == Verdict::Conditional) {
    result.vacuity = model.vacuity();
  }
}

void warn_of_suspect(TestResult& result) {
  if (!result.suspect) return;
  result.warnings.push_back(
      *result.suspect->hot_spec + " stayed hot to the end of a random run of " +
      with_commas(result.suspect->steps.size()) +
      " steps. That may be a trap, but there are too many states to tell; --trace saves the run");
}

void add_diagnosis(TestResult& result, frontend::ProgramModel& model, frontend::Condenser* rules) {
  frontend::Diagnosis found = model.diagnosis(result.search.stored_states, rules);
  result.cause = found.cause;
  result.growth = std::move(found.growth);
  if (!result.growth.empty()) return;
  if (result.stopped == Stop::Limit) {
    result.cause.reset();
  } else if (result.search.obstacle) {
    result.cause = frontend::Cause::Queues;
  }
}

}  // namespace plateau::checker
