// The documents of --json, each one line. docs/commands.md lists their fields.
#pragma once

#include <string>
#include <vector>

#include "checker/terms/result.h"
#include "report/trace/rerun.h"
#include "support/text/sink.h"

namespace plateau::report {

void write_results_json(const TextSink& out, const std::vector<checker::TestResult>& results);
std::string test_list_json(const std::vector<std::string>& tests,
                           const std::vector<frontend::Diagnostic>& warnings);
void write_reruns_json(const TextSink& out, const std::vector<Rerun>& reruns);

}  // namespace plateau::report
