// Tiny programs that fill a collection in one of two orders, pass it on, and judge what a reader
// makes of it. A checker that forgets an order which can still be read gets some of them wrong.
#pragma once

#include <cstdint>

#include "tests/differential/reference/program.h"

namespace plateau::reference {

Program generate_order_puzzle(std::uint64_t seed);

}  // namespace plateau::reference
