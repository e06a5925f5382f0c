// From the words after a command's name to its request.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/commands/request.h"

namespace plateau::cli {

// Both throw Refusal. They return nothing if they have printed help or the version.
std::optional<CheckRequest> parse_check_arguments(const std::vector<std::string>& arguments);
std::optional<ReplayRequest> parse_replay_arguments(const std::vector<std::string>& arguments);

}  // namespace plateau::cli
