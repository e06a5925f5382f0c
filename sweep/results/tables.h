// results.jsonl and results.csv, which have the same columns.
#pragma once

#include <string>
#include <vector>

#include "sweep/results/rows.h"

namespace plateau::sweep {

std::string render_json_lines(const std::vector<Row>& rows);

// RFC 4180. Text that a spreadsheet would take for a formula gets a leading apostrophe.
std::string render_csv(const std::vector<Row>& rows);

}  // namespace plateau::sweep
