#include "tests/differential/compare/tally.h"

#include <absl/strings/str_format.h>

#include <set>

namespace plateau::compare {
namespace {

constexpr int kDeepBound = 4;

void count_proofs(const Trial& trial, Proofs& proofs) {
  ++proofs.programs;
  if (trial.results[kDefaults].verdict == abstraction::Verdict::Safe) ++proofs.by_default;
  if (trial.depth == Depth::Quick) return;
  ++proofs.given_to_algorithm_1;
  if (trial.results[kAlgorithm1].verdict == abstraction::Verdict::Safe) ++proofs.by_algorithm_1;
}

void count_liveness(const Trial& trial, HotPrograms& hot) {
  const abstraction::Liveness liveness = trial.results[kDefaults].liveness;
  if (liveness == abstraction::Liveness::Violated) ++hot.trapped;
  if (liveness == abstraction::Liveness::Open) ++hot.open;
  if (liveness != abstraction::Liveness::Proved) return;
  ++hot.proved;
  if (!trial.exploration.exhausted) ++hot.proved_unbounded;
}

std::string describe_proofs(const char* title, const Proofs& proofs) {
  const auto share = [&](std::size_t count) {
    return count == 0 ? 0
                      : 100.0 * static_cast<double>(count) / static_cast<double>(proofs.programs);
  };
  std::string text = absl::StrFormat("%s: %d; proved by default %d (%.1f%%)", title,
                                     proofs.programs, proofs.by_default, share(proofs.by_default));
  if (proofs.given_to_algorithm_1 > 0) {
    absl::StrAppendFormat(&text, ", by Algorithm 1 %d (%.1f%%)", proofs.by_algorithm_1,
                          share(proofs.by_algorithm_1));
  }
  return text + '\n';
}

std::string describe_techniques(const Tally& tally) {
  std::string text;
  for (const auto& [technique, programs] : tally.techniques) {
    absl::StrAppendFormat(&text, "triggering %s: %d\n", technique, programs);
  }
  return text;
}

}  // namespace

void Tally::add(const Trial& trial) {
  ++programs;
  checks += trial.results.size();
  std::set<std::string> used;
  for (const abstraction::Result& result : trial.results) {
    used.insert(result.techniques.begin(), result.techniques.end());
    if (result.counterexample && result.counterexample->broken_invariant) ++broken_invariants;
    if (result.verdict == abstraction::Verdict::Conditional) ++conditional;
  }
  for (const std::string& technique : used) ++techniques[technique];
  if (!trial.faults.empty()) {
    ++faulty;
  } else if (trial.has_bug) {
    ++buggy;
    if (!trial.exploration.bug) ++beyond_explorer;
    if (trial.exploration.clean_bound + 1 >= kDeepBound) ++deep_bugs;
  } else {
    count_liveness(trial, hot);
    if (trial.has_trap) return;
    count_proofs(trial, bug_free);
    if (!trial.exploration.exhausted) count_proofs(trial, unbounded);
  }
}

std::string describe(const Tally& tally) {
  return absl::StrFormat(
             "programs: %d, in %d checks, of which %d broke an invariant and %d were conditional\n"
             "with a bug: %d; %d need a queue of %d or more, and %d are beyond the explorer\n",
             tally.programs, tally.checks, tally.broken_invariants, tally.conditional, tally.buggy,
             tally.deep_bugs, kDeepBound, tally.beyond_explorer) +
         describe_proofs("with no bug", tally.bug_free) +
         describe_proofs("with no bug and unbounded queues", tally.unbounded) +
         absl::StrFormat("with hot states: %d trapped, %d proved live (%d unbounded), %d open\n",
                         tally.hot.trapped, tally.hot.proved, tally.hot.proved_unbounded,
                         tally.hot.open) +
         describe_techniques(tally) +
         absl::StrFormat("showing a fault in Plateau: %d\n", tally.faulty);
}

}  // namespace plateau::compare
