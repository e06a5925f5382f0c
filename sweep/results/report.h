// report.html.
#pragma once

#include <string>
#include <vector>

#include "cli/sweep/results/rows.h"

namespace plateau::cli::sweep {

std::string render_report(const Plan& plan, const std::vector<Row>& rows);

}  // namespace plateau::cli::sweep
