#pragma once

#include <stdexcept>

namespace plateau::sweep {

// Ends the sweep. The message names the cause; finished jobs are kept.
struct SweepError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace plateau::sweep
