#include "checker/liveness/trap_check.h"

#include <absl/strings/str_join.h>

#include "checker/effort/portfolio.h"
#include "checker/tactics/closure.h"
#include "frontend/analyse/cooling_events.h"
#include "frontend/automata/program_model.h"
#include "frontend/simulate/process.h"

namespace plateau::checker {
namespace {

Failure trap_failure(const frontend::Code& code, const frontend::Execution& execution,
                     std::size_t monitor) {
  const frontend::MachineState& state = *execution.process(monitor).state;
  const frontend::MachineCode& spec = machine_of(code, state);
  Failure failure{.kind = "trap",
                  .machine = execution.machine_name(monitor),
                  .state = execution.snapshot(monitor).state,
                  .place = code.place(spec.states[state.states.back()].position),
                  .cooling_events = find_cooling_events(code, spec, state.states.back())};
  failure.message = failure.machine + " stays hot for ever, in state " + failure.state + ": " +
                    (failure.cooling_events.empty()
                         ? "no run cools it"
                         : "no run brings the " + absl::StrJoin(failure.cooling_events, " or ") +
                               " that would cool it");
  return failure;
}

}  // namespace

TrapStatus check_trap(const Subject& subject, const frontend::Execution& execution,
                      std::size_t monitor, PastAssumedCount past_count, std::uint64_t allowance,
                      engine::Budget& budget, std::uint64_t& work) {
  frontend::ProgramModel program(subject.code, {}, budget);
  program.start_from(execution);
  CoolingModel model(program, execution.process(monitor).state->self->id, past_count);
  const abstraction::Options options{
      .prover = abstraction::Prover::Closure, .liveness = false, .wants_trace = false};
  Portfolio portfolio(model, options, budget);
  portfolio.add(closure_tactic(model, options, portfolio.pace()));
  while (portfolio.progress().work <= allowance && portfolio.advance()) {
  }
  work += portfolio.progress().work;
  if (portfolio.result().verdict == abstraction::Verdict::Safe) return TrapStatus::Confirmed;
  if (portfolio.result().verdict == abstraction::Verdict::Unsafe) return TrapStatus::Refuted;
  budget.check();
  return TrapStatus::Undecided;
}

Replay replay_and_check(const Subject& subject, const Script& script, InDoubt in_doubt,
                        engine::Budget& budget) {
  const std::uint64_t allowance = (in_doubt == InDoubt::Trust ? 10 : 2'000) * engine::kLittleWork;
  return replay(
      subject, script, engine::Budget(), [&](const frontend::Execution& execution, Replay& result) {
        if (!script.trap) return;
        const std::optional<std::size_t> monitor = execution.find_machine(script.trap->spec);
        TrapStatus status = TrapStatus::Refuted;
        std::uint64_t work = 0;
        try {
          if (monitor && execution.hot_for(*monitor))
            status = check_trap(subject, execution, *monitor, PastAssumedCount::Waits, allowance,
                                budget, work);
        } catch (const engine::OutOfBudget&) {
          status = TrapStatus::Undecided;
        }
        if (status == TrapStatus::Confirmed ||
            (status == TrapStatus::Undecided && in_doubt == InDoubt::Trust)) {
          result.trace.failure = trap_failure(*subject.code, execution, *monitor);
          result.trace.hot_spec = script.trap->spec;
          return;
        }
        result.trace.repeats_from.reset();
        if (status == TrapStatus::Undecided)
          result.misfit = script.trap->spec +
                          " is hot at the end, and there are too many states after that to tell "
                          "whether it can cool";
      });
}

}  // namespace plateau::checker
