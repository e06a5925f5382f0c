#include "checker/liveness/fair_round.h"

#include <algorithm>
#include <map>
#include <utility>

#include "frontend/interpret/state_bytes.h"
#include "frontend/simulate/process.h"
#include "support/random.h"

namespace plateau::checker {
namespace {

constexpr int kMostTurns = 300;

std::string situation_of(const frontend::Code& code, const frontend::Execution& execution,
                         bool with_data) {
  std::string key;
  for (std::size_t machine = 0; machine < execution.machine_count(); ++machine) {
    const frontend::Process& process = execution.process(machine);
    if (!with_data) {
      for (const frontend::Frame& frame : process.state->frames)
        frontend::put_number(key, frame.address);
      continue;
    }
    put_state(key, code.essence(), *process.state);
    frontend::put_number(key, process.queue.size());
    for (const frontend::QueuedMessage& message : process.queue) {
      frontend::put_number(key, message.event);
      put_value(key, message.payload);
    }
  }
  return key;
}

// Each machine that can move does so, up to the end of its block or for a good while.
void take_turns(Run& run, frontend::Schedule& schedule, Random& random) {
  constexpr int kMostStepsOfATurn = 8;
  const frontend::Execution& execution = run.execution();
  for (std::size_t machine = 0; machine < execution.machine_count(); ++machine) {
    for (int steps = 0; steps < kMostStepsOfATurn && !run.over(); ++steps) {
      if (!std::binary_search(execution.enabled().begin(), execution.enabled().end(), machine))
        break;
      const frontend::StepResult result = run.step_into(
          schedule, machine, [&](std::uint32_t width) { return random.below(width); });
      if (result == frontend::StepResult::Taken && !execution.mid_block()) break;
    }
  }
}

bool play(Run& run, const frontend::Schedule& schedule) {
  run.restart();
  return std::all_of(schedule.begin(), schedule.end(), [&](const frontend::ScheduledStep& step) {
    return !run.follow(step, nullptr);
  });
}

}  // namespace

std::optional<Script> with_fair_round(const Subject& subject, Run& run, frontend::Schedule way_in,
                                      const std::string& spec) {
  Script script{.schedule = std::move(way_in)};
  if (!play(run, script.schedule)) return std::nullopt;
  Random random(0);
  std::map<std::string, std::size_t> states;
  std::map<std::string, std::size_t> places;
  std::optional<std::pair<std::size_t, std::size_t>> round;
  const std::size_t first = script.schedule.size();
  for (int turn = 0; turn < kMostTurns && !run.over(); ++turn) {
    const std::size_t now = script.schedule.size();
    const std::size_t same_state =
        states.try_emplace(situation_of(*subject.code, run.execution(), true), now).first->second;
    const std::size_t same_places =
        places.try_emplace(situation_of(*subject.code, run.execution(), false), now).first->second;
    if (same_state != now || (same_places != now && !round))
      round = {same_state != now ? same_state : same_places, now};
    if (same_state != now) break;
    take_turns(run, script.schedule, random);
  }
  if (run.over()) return run.failed() ? std::optional(script) : std::nullopt;
  const auto [from, to] = round.value_or(std::pair(first, script.schedule.size()));
  script.schedule.resize(to);
  script.trap = {spec, from};
  play(run, script.schedule);
  return script;
}

}  // namespace plateau::checker
