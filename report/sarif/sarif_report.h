// The file of --sarif: SARIF 2.1.0, for code scanning and editors.
#pragma once

#include <string>
#include <vector>

#include "checker/terms/result.h"

namespace plateau::report {

// Each bug, with its run as a code flow, and each error in the program is a result. A missing
// verdict and a warning are notifications. Files below the absolute path `root` are named from it.
std::string results_sarif(const std::vector<checker::TestResult>& results, const std::string& root);

}  // namespace plateau::report
