// The page of --html.
#pragma once

#include <vector>

#include "checker/terms/result.h"
#include "report/trace/rerun.h"
#include "support/text/sink.h"

namespace plateau::report {

void write_results_page(const TextSink& out, const std::vector<checker::TestResult>& results);
void write_reruns_page(const TextSink& out, const std::vector<Rerun>& reruns);

}  // namespace plateau::report
