// The machine and the executable that run a job.
#pragma once

#include <string>

#include "sweep/store/record.h"

namespace plateau::sweep {

const Host& this_host();

// A path that runs this very executable, even if it has been rebuilt or removed since it started.
std::string this_executable();

}  // namespace plateau::sweep
