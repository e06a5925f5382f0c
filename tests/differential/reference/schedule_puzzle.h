// Tiny programs whose monitor waits for one exact order of announcements and sends.
//
// The order respects cause and effect, so only the points at which machines may be switched decide
// whether it can occur. A checker with one point too many or too few gets some of them wrong.
#pragma once

#include <cstdint>

#include "tests/differential/reference/program.h"

namespace plateau::reference {

// The order is a bug, the way into a trap, or the only way for a hot monitor to cool.
Program generate_schedule_puzzle(std::uint64_t seed);

}  // namespace plateau::reference
