// The page of --html.
#pragma once

#include <string>
#include <vector>

#include "cli/check/result.h"
#include "cli/trace/rerun.h"

namespace plateau::cli {

std::string results_page(const std::vector<TestResult>& results);
std::string reruns_page(const std::vector<Rerun>& reruns);

}  // namespace plateau::cli
