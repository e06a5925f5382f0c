// All that is reported about one test.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "abstraction/terms/result.h"
#include "checker/terms/coverage.h"
#include "checker/terms/loading.h"
#include "checker/terms/trace.h"
#include "frontend/automata/findings.h"
#include "frontend/source/diagnostic.h"

namespace plateau::checker {

enum class Verdict : std::uint8_t { Safe, Unsafe, Invalid, Bounded, Conditional, Unknown };

// Why the work on a test ended.
enum class Stop : std::uint8_t {
  Decided,
  Bound,
  Timeout,
  Memory,
  Signal,
  Limit,
  InternalError,
  Schedules,
};

struct HuntCoverage {
  std::uint64_t seed = 0;
  std::uint64_t runs = 0;
  std::uint64_t steps = 0;
  std::uint64_t longest_run = 0;
  std::uint64_t longest_queue = 0;
};

// No run with up to so many delays fails within so many steps, or at all.
struct DelayGuarantee {
  std::uint32_t delays = 0;
  std::optional<std::uint64_t> steps;

  bool operator==(const DelayGuarantee&) const = default;
};

struct UsualAnswer {
  frontend::Place place;
  bool is_last = false;  // Of the values of the choice; if not, it is the first.
};

struct DelayCoverage {
  std::vector<DelayGuarantee> guarantees;         // With more delays, fewer steps.
  std::vector<frontend::Place> narrowed_choices;  // Only some of their values were tried.
  std::vector<UsualAnswer> usual_answers;         // Any other counts as a delay.
  std::uint64_t states = 0;
};

struct TestResult {
  std::string test;
  Verdict verdict = Verdict::Unknown;
  std::vector<frontend::Diagnostic> errors;  // For Invalid.
  std::vector<std::string> warnings;
  std::size_t load_warnings =
      0;  // So many of the first are the program's, and the same in every test.
  std::optional<Loading> loading;  // Nothing if the program did not load.

  Stop stopped = Stop::Decided;
  // Time, memory or a signal cut some of the work short, if only the shrinking of a trace.
  bool met_limit = false;
  abstraction::Result search;  // With the bound, states and proof of the verdict above.
  std::vector<std::string> given_invariants;
  bool reduced = false;
  bool has_hot_states = false;
  std::optional<HuntCoverage> hunt;
  std::optional<DelayCoverage> delays;
  std::optional<Coverage> coverage;  // Nothing if the test was stopped before it was compiled.

  std::optional<Trace> trace;  // For Unsafe. It has been replayed, and has a failure.
  bool found_by_hunt = false;
  std::optional<std::uint32_t> found_with_delays;
  std::optional<Trace>
      suspect;  // A run that stays hot for long, and could be neither confirmed nor refuted.
  bool requires_liveness = false;
  std::optional<frontend::Vacuity> vacuity;
  std::optional<frontend::Cause> cause;  // Of a search that ran into a limit.
  std::vector<frontend::Growth> growth;

  double seconds = 0;
  double hunt_seconds = 0;
  std::uint64_t peak_memory_bytes = 0;
  unsigned threads = 0;

  // What the check has built. Freeing it takes a while, which a process that is about to end can
  // save.
  std::shared_ptr<void> tables;
};

TestResult invalid_result(std::string test, std::vector<frontend::Diagnostic> errors,
                          const std::vector<frontend::Diagnostic>& load_warnings = {});

void add_load_warnings(TestResult& result, const std::vector<frontend::Diagnostic>& warnings);

std::vector<std::string> assumed_invariants(const TestResult& result);

// The words of the JSON.
std::string_view name_of(Verdict verdict);
std::string_view name_of(Stop stop);
std::string_view name_of(abstraction::Liveness liveness);

int exit_code(Verdict verdict);
int exit_code(const TestResult& result);
// The first of 2, 1, 3 and 0 that either is.
int graver_exit_code(int one, int other);

}  // namespace plateau::checker
