#pragma once

#include <string>
#include <vector>

namespace plateau::cli {

// `plateau sweep`. Returns the exit code.
int run_sweep(const std::vector<std::string>& words);

}  // namespace plateau::cli
