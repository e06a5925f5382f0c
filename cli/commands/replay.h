#pragma once

#include "cli/commands/request.h"

namespace plateau::cli {

// `plateau replay`. Returns the exit code, or throws Refusal or FileError before any result is out.
int run_replay(const ReplayRequest& request);

}  // namespace plateau::cli
