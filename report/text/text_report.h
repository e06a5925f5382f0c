// Results for a terminal.
#pragma once

#include <string>
#include <vector>

#include "checker/terms/result.h"
#include "report/wording/wording.h"
#include "support/text/sink.h"

namespace plateau::report {

// What follows a verdict.
std::string remarks_text(const std::vector<Section>& sections,
                         const std::vector<std::string>& warnings);

// The rounds or the trace, then the verdict, so that it is what stays on the screen.
// Of a long trace it shows the ends, unless it is verbose.
void write_result_text(const TextSink& out, const checker::TestResult& result, bool verbose);

// A table with one row a test, and the count of each verdict.
std::string overview_text(const std::vector<checker::TestResult>& results);

}  // namespace plateau::report
