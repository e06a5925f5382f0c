#pragma once

#include <string>
#include <vector>

namespace plateau::cli {

// Runs the command that the first argument names, and returns the exit code.
int dispatch(const std::vector<std::string>& arguments);

}  // namespace plateau::cli
