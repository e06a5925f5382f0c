// report.html.
#pragma once

#include <string>
#include <vector>

#include "sweep/results/rows.h"

namespace plateau::sweep {

std::string render_report(const Plan& plan, const std::vector<Row>& rows);

}  // namespace plateau::sweep
