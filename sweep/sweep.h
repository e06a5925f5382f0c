// `plateau sweep`: see docs/sweeps.md.
#pragma once

#include <string>
#include <vector>

namespace plateau::cli {

// Takes the arguments after the word `sweep`, and returns the exit code.
int run_sweep(const std::vector<std::string>& arguments);

}  // namespace plateau::cli
