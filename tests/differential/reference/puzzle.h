// Tiny programs whose one bug needs an exact order of events.
//
// A bug of an ordinary random program can be reached in many ways, so a checker that loses some
// runs still finds it. A puzzle's bug is lost with the one run that leads to it.
#pragma once

#include <cstdint>

#include "tests/differential/reference/program.h"

namespace plateau::reference {

// The order is that of a long queue, which tests the abstraction, or that of a race between
// machines, which tests the reductions. Odd seeds give schedule puzzles, and every tenth an order
// puzzle. Some puzzles have no bug.
Program generate_puzzle(std::uint64_t seed);

}  // namespace plateau::reference
