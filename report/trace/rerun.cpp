#include "report/trace/rerun.h"

#include <absl/strings/str_cat.h>

#include <array>

#include "report/trace/trace_text.h"
#include "support/text/numbers.h"

namespace plateau::report {

bool recurs(const Rerun& rerun) {
  const std::optional<checker::Failure>& now = rerun.replay.trace.failure;
  const std::optional<checker::Failure>& then = rerun.recorded;
  return now && then && now->kind == then->kind && now->machine == then->machine &&
         now->state == then->state;
}

std::string_view verdict_of(const Rerun& rerun) {
  constexpr std::array kByExitCode{"passed", "unsafe", "invalid"};
  return kByExitCode.at(exit_code(rerun));
}

std::string summary(const Rerun& rerun) {
  const checker::Trace& trace = rerun.replay.trace;
  if (rerun.replay.misfit) {
    return absl::StrCat("step ", trace.steps.size() + 1,
                        " no longer fits the program: ", *rerun.replay.misfit);
  }
  if (!trace.failure) {
    return "this run of " + counted(trace.steps.size(), "step") +
           " does not fail; `plateau check` tells whether another does";
  }
  return (recurs(rerun) ? "the bug recurs: " : "the run now fails in another way: ") +
         failure_in_words(*trace.failure);
}

int exit_code(const Rerun& rerun) {
  if (rerun.replay.misfit) return 2;
  return rerun.replay.trace.failure ? 1 : 0;
}

}  // namespace plateau::report
