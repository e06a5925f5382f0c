#include "tests/differential/compare/trial.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "tests/differential/compare/liveness.h"
#include "tests/differential/compare/subject.h"
#include "tests/differential/reference/atomic_run.h"

namespace plateau::compare {
namespace {

using abstraction::Result;
using abstraction::Verdict;
using reference::Exploration;

constexpr reference::Reach kUsualReach = {reference::kLongestQueue, 6'000};
constexpr reference::Reach kQuickReach = {reference::kLongestQueue, 600};
constexpr std::size_t kStatesToConfirm = 150'000;
constexpr int kManyThreads = 3;

// The explorer starts at bound 1.
int bound_of(const Result& result) {
  return std::max(1, static_cast<int>(result.bound));
}

std::optional<int> first_failing_bound(const Exploration& exploration, const Setting& setting) {
  std::optional<int> first;
  if (exploration.bug) first = exploration.bug->bound;
  for (const reference::Claim& claim : setting.claims) {
    const std::optional<int> bound = breaking_bound(claim, exploration);
    if (bound && (!first || *bound < *first)) first = bound;
  }
  return first;
}

// A run that follows up a hot state may go past the smallest bound. So may one whose search dropped
// ignored messages, but that search must not have.
bool may_exceed(const Result& result, int smallest) {
  const std::optional<abstraction::Counterexample>& path = result.counterexample;
  if (!path || path->trapped_monitor) return true;
  return std::ranges::count(result.techniques, "ignored-messages") > 0 &&
         std::cmp_less_equal(path->bound, smallest);
}

// Empty if the result and the exploration can both be right.
std::string disagreement(const Result& result, const Setting& setting,
                         const Exploration& exploration) {
  const std::optional<int> failing = first_failing_bound(exploration, setting);
  const int bound = bound_of(result);
  const auto but_it_fails = [&](const char* verdict) {
    return absl::StrFormat("%s at bound %d, but it first fails at bound %d", verdict, result.bound,
                           *failing);
  };
  if (result.ending == abstraction::Ending::ModelLimit) return "a limit was met: " + result.limit;
  switch (result.verdict) {
    case Verdict::Safe:
      return failing ? but_it_fails("safe") : "";
    case Verdict::Conditional:
      if (result.assumed_invariants.empty()) return "conditional on nothing";
      [[fallthrough]];
    case Verdict::Bounded:
      return failing && *failing <= bound ? but_it_fails("no bug") : "";
    case Verdict::Unsafe:
      if (failing) {
        const bool fits = *failing == bound || (*failing < bound && may_exceed(result, *failing));
        return fits ? "" : but_it_fails("unsafe");
      }
      if (!exploration.exhausted && exploration.clean_bound < bound) return "";
      return absl::StrFormat("unsafe at bound %d, which has no bug", bound);
    case Verdict::Unknown:
      break;
  }
  return "";
}

std::string describe_rounds(const Result& result, std::size_t count) {
  std::string text;
  for (std::size_t k = 0; k < count; ++k)
    absl::StrAppendFormat(&text, "%d states, ", result.rounds[k].states);
  return text;
}

std::string describe_outcome(const Answer& answer) {
  const Result& result = answer.result;
  return absl::StrFormat(
      "verdict %d, proof %d, k %d, p %d, %d states, %d in the closure, invariants {%s}, path {%s}",
      static_cast<int>(result.verdict), static_cast<int>(result.proof), result.bound, result.prefix,
      result.states, result.closure_states, absl::StrJoin(result.inferred_invariants, "; "),
      answer.schedule);
}

Answer check_on_all_threads(const Subject& subject, const Setting& setting) {
  Answer answer = subject.check(setting, 1);
  if (!setting.compares_threads || !answer.fault.empty()) return answer;
  const Answer other = subject.check(setting, kManyThreads);
  // Where a check is cut off may depend on the threads; what it had finished by then may not.
  const bool is_cut_off = answer.result.ending == abstraction::Ending::Declined ||
                          other.result.ending == abstraction::Ending::Declined;
  const std::size_t rounds = std::min(answer.result.rounds.size(), other.result.rounds.size());
  const auto repeatable_part = [&](const Answer& of) {
    return describe_rounds(of.result, rounds) + (is_cut_off ? "" : describe_outcome(of)) + of.fault;
  };
  const std::string one = repeatable_part(answer);
  const std::string many = repeatable_part(other);
  if (one != many) answer.fault = "on one thread " + one + "; on several " + many;
  return answer;
}

// The product may report a bug further out than the explorer usually goes. The explorer follows.
void follow_to_bug(const reference::Program& program, const Result& result, const Setting& setting,
                   Exploration& exploration) {
  const int bound = bound_of(result);
  if (result.verdict != Verdict::Unsafe || first_failing_bound(exploration, setting)) return;
  if (exploration.clean_bound >= bound || bound > reference::kLongestQueue) return;
  exploration = explore(program, {bound, kStatesToConfirm});
}

Trial judge(const reference::Program& program, Exploration exploration,
            const std::vector<Setting>& settings) {
  Trial trial = {.exploration = std::move(exploration)};
  const Subject subject(program);
  std::vector<Answer> answers;
  for (const Setting& setting : settings) {
    const Answer& answer = answers.emplace_back(check_on_all_threads(subject, setting));
    trial.results.push_back(answer.result);
    if (!answer.fault.empty()) {
      trial.faults.push_back({setting, answer.fault});
    } else if (answer.is_trap()) {
      trial.has_trap = true;
    } else {
      follow_to_bug(program, answer.result, setting, trial.exploration);
      if (!answer.failure.empty() && answer.failure != "invariant") trial.has_bug = true;
    }
  }
  if (trial.exploration.bug) trial.has_bug = true;
  for (std::size_t index = 0; index < settings.size(); ++index) {
    const Result& result = trial.results[index];
    const Answer& answer = answers[index];
    std::string cause =
        liveness_disagreement(answer, settings[index], trial.exploration, trial.has_trap);
    if (cause.empty() && !answer.is_trap()) {
      cause = disagreement(result, settings[index], trial.exploration);
    }
    if (cause.empty() && result.verdict == Verdict::Safe && trial.has_bug) {
      cause = "safe, but another setting finds a bug";
    }
    if (!cause.empty()) trial.faults.push_back({settings[index], cause});
  }
  return trial;
}

bool shows_fault(const reference::Program& program, const Setting& setting) {
  try {
    return !judge(program, explore(program, kUsualReach), {setting}).faults.empty();
  } catch (const reference::Spin&) {
    return false;
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace

Trial run_trial(const reference::Program& program, std::uint64_t seed, std::uint64_t work,
                Depth depth) {
  const Exploration exploration =
      explore(program, depth == Depth::Quick ? kQuickReach : kUsualReach);
  std::vector<Setting> settings = draw_settings(seed, exploration, work);
  if (depth == Depth::Quick) {
    Setting other = settings[1 + seed / 2 % (settings.size() - 1)];
    other.work = std::min(other.work, work);
    settings = {settings[kDefaults], std::move(other)};
  }
  try {
    Trial trial = judge(program, exploration, settings);
    trial.depth = depth;
    return trial;
  } catch (const std::runtime_error& refusal) {
    return {.exploration = exploration, .faults = {{{}, refusal.what()}}};
  }
}

reference::Program shrink(reference::Program program, const Setting& setting) {
  for (bool has_shrunk = true; has_shrunk;) {
    has_shrunk = false;
    for (reference::PartId id = 0; id < program.parts; ++id) {
      reference::Program smaller = program;
      if (!remove_part(smaller, id) || !shows_fault(smaller, setting)) continue;
      program = std::move(smaller);
      has_shrunk = true;
    }
  }
  return program;
}

}  // namespace plateau::compare
