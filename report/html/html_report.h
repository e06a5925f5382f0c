// The page of --html.
#pragma once

#include <string>
#include <vector>

#include "checker/terms/result.h"
#include "report/trace/rerun.h"

namespace plateau::report {

std::string results_page(const std::vector<checker::TestResult>& results);
std::string reruns_page(const std::vector<Rerun>& reruns);

}  // namespace plateau::report
