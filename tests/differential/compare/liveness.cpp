#include "tests/differential/compare/liveness.h"

#include <absl/strings/str_format.h>

#include <algorithm>

namespace plateau::compare {
namespace {

using abstraction::Liveness;

// No closure that meets the bound is certainly a trap. But these programs are too small to need
// the explorer's longest queue to cool from a state that a very short one reaches.
constexpr int kVeryShortQueue = 2;

std::string doubt_of_trap(const Answer& answer, const reference::Exploration& exploration) {
  const auto& suspect = exploration.traps.possible;
  const int bound = std::max(1, answer.longest_queue);
  if (!exploration.exhausted && exploration.clean_bound < bound) return "";
  if (suspect && suspect->bound <= bound) return "";
  return absl::StrFormat("a trap at bound %d, where every hot state can cool", bound);
}

std::string doubt_of_proof(const reference::Exploration& exploration, bool is_trapped) {
  const reference::Traps& traps = exploration.traps;
  if (traps.certain) {
    return absl::StrFormat("liveness proved, but bound %d has a trap", traps.certain->bound);
  }
  if (is_trapped) return "liveness proved, but another setting finds a trap";
  if (traps.unexcused && traps.unexcused->bound <= kVeryShortQueue &&
      exploration.clean_bound == reference::kLongestQueue) {
    return "liveness proved, but an early state does not cool at any bound that was explored";
  }
  return "";
}

}  // namespace

std::string liveness_disagreement(const Answer& answer, const Setting& setting,
                                  const reference::Exploration& exploration, bool is_trapped) {
  const abstraction::Result& result = answer.result;
  const Liveness liveness = result.liveness;
  if (!setting.options.liveness) {
    const bool is_checked = answer.is_trap() || liveness == Liveness::Proved;
    return is_checked ? "liveness is checked, though it is turned off" : "";
  }
  if (liveness == Liveness::Off || (liveness == Liveness::None) == exploration.has_hot_states) {
    return "the result's liveness does not fit the program's hot states";
  }
  if (answer.is_trap() || answer.failure == "hot-monitor") {
    if (liveness != Liveness::Violated) return "it stays hot, but liveness is not violated";
    return answer.is_trap() ? doubt_of_trap(answer, exploration) : "";
  }
  if (liveness == Liveness::Violated && result.verdict != abstraction::Verdict::Unsafe) {
    return "liveness is violated, but the verdict is not unsafe";
  }
  if (liveness == Liveness::Proved && result.verdict != abstraction::Verdict::Conditional) {
    return doubt_of_proof(exploration, is_trapped);
  }
  const bool is_finished = result.proof == abstraction::Proof::Exhaustion && !answer.is_cut_short;
  if (liveness == Liveness::Open && is_finished && exploration.exhausted &&
      !exploration.met_assumption) {
    return "liveness is open, though every state was searched";
  }
  return "";
}

}  // namespace plateau::compare
