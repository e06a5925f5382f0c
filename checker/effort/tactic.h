// A prover or a hunter that works beside the exhaustive search, for a share of the effort.
#pragma once

#include <cstdint>
#include <optional>

#include "abstraction/terms/result.h"
#include "checker/terms/result.h"
#include "checker/trace/script.h"
#include "engine/budget.h"

namespace plateau::checker {

// Work is counted in units of about one cached transition. It does not depend on threads or timing.
struct Progress {
  std::uint32_t bound = 0;
  std::uint64_t states = 0;
  // The work of the search alone, and what it has left to hunts: provers lose no time by that.
  std::uint64_t explored = 0;
  std::uint64_t work = 0;        // With that of all provers.
  bool test_failed = false;      // A convergence test.
  bool is_safe = false;          // Safety is proved, and the work goes on for liveness.
  std::uint64_t for_hunts = 0;   // The work that is theirs, beyond all that.
  std::uint64_t next_level = 0;  // A forecast of what the search will add to `explored` at one go.
  // Set once the search is over with no verdict, when the tactics get their last turns.
  std::optional<abstraction::Ending> ending;
};

// What a turn has come to. Most come to nothing.
struct Finding {
  std::optional<abstraction::Grounds> proof;
  bool is_bug = false;  // Ends the search; failing_run() shows it.
};

class Tactic {
 public:
  virtual ~Tactic() = default;

  // Whether it has had less than its share. It is given turns for as long as it is.
  virtual bool is_due(const Progress& progress) = 0;
  // Does one short piece of work. May throw engine::OutOfBudget.
  virtual Finding take_turn(const Progress& progress) = 0;
  // Whether the check has had all the effort that the user allowed. If so, it ends.
  virtual bool calls_it_off(const Progress& /*progress*/) { return false; }
  // What it adds to Progress::work.
  virtual std::uint64_t work() const { return 0; }

  // A light tactic does not use the model. It gets turns in the middle of others' work too, so what
  // it finds must not depend on when they come; and it goes on after the memory has run out.
  virtual bool is_light() const { return false; }

  // Whether it still gets turns once only liveness is open.
  virtual bool serves_liveness() const { return false; }

  // Asked once the check is over, unless the search has a bug of its own.
  virtual bool has_failing_run() const { return false; }
  virtual Script failing_run(engine::Budget& /*budget*/) { return {}; }
  // Adds its own figures.
  virtual void describe(TestResult& result) const = 0;
};

}  // namespace plateau::checker
