// Several tests under one allowance. First each gets a short try, side by side with others; that
// settles the small ones. The rest start again one at a time, with all threads, all memory and an
// equal share of the time that is left. A try counts as final only if no limit touched it, so the
// results are those that each test would have alone.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checker/checker.h"

namespace plateau::checker {

// Called on any thread, but never two at a time.
struct SuiteListener {
  std::function<void(const std::string& test, const Progress&, const TestResult& so_far)>
      on_progress;
  std::function<void(const TestResult&)> on_result;  // Once for each test, as soon as it is final.
};

// Returns the results in the order of the tests. The last holds the tables of the last check. The
// allowance is for all tests together, and the options' own listener is not called.
std::vector<TestResult> check_all(const frontend::Program& program,
                                  const std::vector<frontend::Test>& tests,
                                  const CheckOptions& options, const SuiteListener& listener = {});

}  // namespace plateau::checker
