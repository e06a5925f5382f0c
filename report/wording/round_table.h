// The table of rounds, cell by cell.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "abstraction/terms/result.h"

namespace plateau::report {

using RoundRow = std::array<std::string, 5>;

// The headings come first. Of many rounds, the middle is left out.
std::vector<RoundRow> round_table(const std::vector<abstraction::Round>& rounds);

}  // namespace plateau::report
