#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "cli/text/escape.h"

namespace plateau::cli::sweep {

// One line on standard error.
inline void say(std::string_view line) {
  std::fputs((terminal_safe(line) + "\n").c_str(), stderr);
}

}  // namespace plateau::cli::sweep
