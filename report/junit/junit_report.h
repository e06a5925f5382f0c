// The file of `check --junit`.
#pragma once

#include <string>
#include <vector>

#include "checker/terms/result.h"

namespace plateau::report {

// A case for each test. Only `safe` passes; a test with no verdict is skipped.
std::string results_junit(const std::string& program,
                          const std::vector<checker::TestResult>& results);

}  // namespace plateau::report
