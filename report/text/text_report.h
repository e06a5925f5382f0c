// Results for a terminal.
#pragma once

#include <string>
#include <vector>

#include "checker/terms/result.h"

namespace plateau::report {

// The rounds or the trace, then the verdict, so that it is what stays on the screen.
std::string result_text(const checker::TestResult& result);

// One line a test.
std::string overview_text(const std::vector<checker::TestResult>& results);

}  // namespace plateau::report
