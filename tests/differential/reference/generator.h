// A random program for each seed. Its data and its machines are finite; its queues need not be.
#pragma once

#include <cstdint>

#include "tests/differential/reference/program.h"

namespace plateau::reference {

Program generate(std::uint64_t seed);

}  // namespace plateau::reference
