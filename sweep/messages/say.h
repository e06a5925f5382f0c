#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "support/text/escape.h"

namespace plateau::sweep {

// One line on standard error.
inline void say(std::string_view line) {
  std::fputs((terminal_safe(line) + "\n").c_str(), stderr);
}

}  // namespace plateau::sweep
