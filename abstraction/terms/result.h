// What the provers and the search conclude.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/model.h"

namespace plateau::abstraction {

enum class Verdict : std::uint8_t { Safe, Unsafe, Bounded, Conditional, Unknown };

enum class Proof : std::uint8_t {
  None,
  Exhaustion,  // No send was blocked by the bound.
  Convergence,
  Closure,
  Saturation,
};

// Whether every monitor can always cool.
enum class Liveness : std::uint8_t {
  None,  // No monitor has a hot state.
  Proved,
  Violated,
  Open,
  Off,
};

// What a proof rests on.
struct Grounds {
  std::uint32_t prefix = 0;
  std::vector<std::size_t> assumed_invariants;
  std::vector<std::string> inferred_invariants;
  Proof prover = Proof::None;
  std::uint64_t states = 0;  // That the prover stored, beside those of the search.
  bool proves_liveness = false;
  std::vector<std::string> techniques;
};

// Why a check ended with neither a proof nor a bug.
enum class Ending : std::uint8_t {
  Decided,
  BoundReached,  // Options::bound or Options::max_bound.
  OutOfBudget,   // The budget tells which part.
  Declined,      // The caller has asked it to end.
  ModelLimit,    // Result::limit names it.
};

struct Round {
  std::uint32_t k = 0;
  std::uint64_t states = 0;
  std::optional<std::uint64_t> abstract_states;
  std::uint32_t prefix = 0;  // The p of abstract_states.
  double seconds = 0;
};

struct Counterexample {
  engine::Path path;  // Ends in the state that is the error.
  bool shortest = true;
  std::uint32_t bound =
      0;  // Of the search that found it. Messages that it dropped may need more room.
  std::optional<engine::MachineId>
      trapped_monitor;                          // If the path ends in a trap, and not in an error.
  std::optional<std::size_t> broken_invariant;  // An index into Options::invariants.
};

// What stopped the last proof attempt, in the program's terms.
struct Obstacle {
  std::vector<std::string> spurious_state;  // One line a machine.
  std::string dequeue;                      // The step that made it.
  std::vector<std::string> nearest_state;   // The closest state that was reached.
  std::vector<std::string> differences;
  std::vector<std::string> candidate_invariants;  // Each fit for --invariant.
};

struct PhaseSeconds {
  double explore = 0;
  double project = 0;
  double converge = 0;
  double closure = 0;
  double liveness = 0;
  double trace = 0;

  PhaseSeconds& operator+=(const PhaseSeconds& more) {
    explore += more.explore;
    project += more.project;
    converge += more.converge;
    closure += more.closure;
    liveness += more.liveness;
    trace += more.trace;
    return *this;
  }
};

struct Result {
  Verdict verdict = Verdict::Unknown;
  Proof proof = Proof::None;
  Ending ending = Ending::Decided;
  std::uint32_t bound = 0;  // The last bound explored in full; for Unsafe, the one the path needs.
  std::uint32_t prefix = 0;
  std::uint64_t states = 0;         // In R_bound; for Unsafe and Unknown, as many as were found.
  std::uint64_t stored_states = 0;  // With those of an unfinished round.
  std::uint64_t transitions = 0;
  std::uint64_t closure_states = 0;
  std::uint64_t work =
      0;  // Of the search and the provers, in units of about one cached transition.
  std::vector<Round> rounds;
  PhaseSeconds seconds;
  // For Unsafe. Missing only if the budget ran out before the path was rebuilt.
  std::optional<Counterexample> counterexample;
  std::vector<std::size_t>
      assumed_invariants;  // For Conditional: indexes into Options::invariants.
  // Those the proof used. With Options::reduce they hold of the reduced system only.
  std::vector<std::string> inferred_invariants;
  Liveness liveness = Liveness::None;
  // Runs to states that cannot cool within the bound, but may beyond it. The list only grows.
  std::vector<Counterexample> trap_suspects;
  std::vector<engine::MachineId>
      never_cold;  // Monitors that can get hot for ever again without getting cold.
  bool every_run_is_cut_off = false;  // By an assumption. Known only from a complete search.
  // The reductions and abstractions that took effect on the way to the verdict, by name.
  std::vector<std::string> techniques;
  std::optional<Obstacle> obstacle;
  std::string limit;
};

inline bool is_fully_proved(const Result& result) {
  return result.verdict == Verdict::Safe && result.liveness != Liveness::Open;
}

// Keeps the names sorted, and each once.
inline void add_techniques(Result& result, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    const auto place = std::lower_bound(result.techniques.begin(), result.techniques.end(), name);
    if (place == result.techniques.end() || *place != name) result.techniques.insert(place, name);
  }
}

}  // namespace plateau::abstraction
