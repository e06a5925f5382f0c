#pragma once

#include "cli/commands/request.h"

namespace plateau::cli {

// `plateau check`. Returns the exit code, or throws Refusal or FileError before any result is out.
int run_check(const CheckRequest& request);

}  // namespace plateau::cli
