// Results for a terminal.
#pragma once

#include <string>
#include <vector>

#include "cli/check/result.h"

namespace plateau::cli {

// The rounds or the trace, then the verdict, so that it is what stays on the screen.
std::string result_text(const TestResult& result);

// One line a test.
std::string overview_text(const std::vector<TestResult>& results);

}  // namespace plateau::cli
