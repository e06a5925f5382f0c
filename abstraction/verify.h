// The entry point: explores a model under growing queue bounds until there is a verdict.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/budget.h"
#include "engine/model.h"

namespace plateau::qutl {
class Formula;
}

namespace plateau::abstraction {

enum class Prover : std::uint8_t { Auto, Convergence, Closure };

// Claimed of the queue of every machine of one type.
struct Invariant {
  std::string machine_type;
  std::shared_ptr<const qutl::Formula> formula;
  std::string text;  // As the user wrote it.
};

struct Options {
  std::optional<std::uint32_t> bound;  // Explore up to this bound and attempt no abstraction.
  std::optional<std::uint32_t> max_bound;
  std::optional<std::uint32_t> prefix;
  Prover prover = Prover::Auto;
  bool reduce = true;
  bool infer = true;
  std::vector<Invariant> invariants;
  // A smaller closure is not worth trying to end early. Tests lower this.
  std::uint64_t work_before_early_end = 50'000;
};

struct Progress {
  std::uint32_t bound = 0;
  std::uint64_t states = 0;
  // A clock that does not depend on threads or timing. A unit is about one cached transition.
  std::uint64_t work = 0;
};

// Called on the caller's thread, many times a second, while no search is running.
// Returning false ends the check with the verdict reached so far.
using ProgressHandler = std::function<bool(const Progress&)>;

enum class Verdict : std::uint8_t { Safe, Unsafe, Bounded, Conditional, Unknown };

enum class Proof : std::uint8_t {
  None,
  Exhaustion,  // No send was blocked by the bound.
  Convergence,
  Closure,
};

// Why a check ended with neither a proof nor a bug.
enum class Ending : std::uint8_t {
  Decided,
  BoundReached,  // Options::bound or Options::max_bound.
  OutOfBudget,   // The budget tells which part.
  Declined,      // The progress handler returned false.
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
  double trace = 0;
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
  std::uint64_t work = 0;  // Progress::work when the verdict was reached.
  std::vector<Round> rounds;
  PhaseSeconds seconds;
  // For Unsafe. Missing only if the budget ran out before the path was rebuilt.
  std::optional<Counterexample> counterexample;
  std::vector<std::size_t>
      assumed_invariants;  // For Conditional: indexes into Options::invariants.
  // Those the proof used. With Options::reduce they hold of the reduced system only.
  std::vector<std::string> inferred_invariants;
  std::optional<Obstacle> obstacle;
  std::string limit;
};

// Runs on the threads of the current oneTBB arena.
Result verify(engine::Model& model, const Options& options, engine::Budget& budget,
              const ProgressHandler& on_progress = {});

}  // namespace plateau::abstraction
