// Holds what a check says of liveness against the explorer's traps.
#pragma once

#include <string>

#include "tests/differential/compare/setting.h"
#include "tests/differential/compare/subject.h"
#include "tests/differential/reference/explorer.h"

namespace plateau::compare {

// Empty if both can be right. `is_trapped` tells whether some setting has found a trap.
std::string liveness_disagreement(const Answer& answer, const Setting& setting,
                                  const reference::Exploration& exploration, bool is_trapped);

}  // namespace plateau::compare
