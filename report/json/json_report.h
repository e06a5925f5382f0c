// The documents of --json, each one line. docs/commands.md lists their fields.
#pragma once

#include <string>
#include <vector>

#include "checker/terms/result.h"
#include "report/trace/rerun.h"

namespace plateau::report {

std::string results_json(const std::vector<checker::TestResult>& results);
std::string test_list_json(const std::vector<std::string>& tests,
                           const std::vector<frontend::Diagnostic>& warnings);
std::string reruns_json(const std::vector<Rerun>& reruns);

}  // namespace plateau::report
