// A random program as P text.
#pragma once

#include <string>

#include "tests/differential/reference/program.h"

namespace plateau::reference {

std::string event_name(int event);
std::string machine_name(int type);

std::string print(const Program& program);

}  // namespace plateau::reference
