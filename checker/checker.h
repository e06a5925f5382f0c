// The library's one entry point: takes a test of a program to its verdict.
#pragma once

#include <cstdint>
#include <functional>

#include "abstraction/terms/options.h"
#include "checker/effort/tactic.h"
#include "checker/hunt/limits.h"
#include "checker/limits/watchdog.h"
#include "checker/terms/result.h"

namespace plateau::frontend {
struct Program;
struct Test;
}  // namespace plateau::frontend

namespace plateau::checker {

// Called many times a second, with what the tactics have to show so far. Returning false ends the
// check with the verdict that it has reached.
using ProgressListener = std::function<bool(const Progress&, const TestResult& so_far)>;

struct CheckOptions {
  abstraction::Options search;
  bool is_main = false;  // The test starts a chosen machine, and has its name.
  bool fail_on_spin = false;
  bool hunt = true;
  bool diagnose = true;  // Looks for the cause of an undecided result.
  std::uint64_t seed = 0;
  HuntLimits hunt_limits;
  unsigned threads = 0;  // 0 for the caller's engine::Crew.
  Allowance allowance;
  ProgressListener listener;
};

// For a program that could not be loaded within the budget.
TestResult unstarted_result(engine::StopReason reason, double seconds);

TestResult check(const frontend::Program& program, const frontend::Test& test,
                 const CheckOptions& options);

}  // namespace plateau::checker
