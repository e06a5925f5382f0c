// The file of `check --junit`.
#pragma once

#include <string>
#include <vector>

#include "checker/terms/result.h"

namespace plateau::report {

// A case for each test. It passes if its exit code is 0, and is skipped if that is 3.
std::string results_junit(const std::string& program,
                          const std::vector<checker::TestResult>& results);

}  // namespace plateau::report
