// The documents of --json, each one line. docs/commands.md lists their fields.
#pragma once

#include <string>
#include <vector>

#include "cli/check/result.h"
#include "cli/trace/rerun.h"

namespace plateau::cli {

std::string results_json(const std::vector<TestResult>& results);
std::string test_list_json(const std::vector<std::string>& tests);
std::string reruns_json(const std::vector<Rerun>& reruns);

}  // namespace plateau::cli
