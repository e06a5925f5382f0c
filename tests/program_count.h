#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

namespace plateau::testing {

// How many random programs a test takes: the number in that environment variable, if it is set.
inline std::uint32_t program_count(const char* variable, std::uint32_t usual) {
  const char* wanted = std::getenv(variable);
  return wanted != nullptr ? static_cast<std::uint32_t>(std::stoul(wanted)) : usual;
}

}  // namespace plateau::testing
