// Tiny programs in which a few machines change a spec's maps, sets and numbers, and the spec asks
// one question about them. Whether its answer can fail depends on the order of the machines.
#pragma once

#include <cstdint>
#include <string>

namespace plateau::testing {

// Seeds 2n and 2n + 1 differ only in which answer fails.
std::string write_spec_puzzle(std::uint64_t seed);

}  // namespace plateau::testing
