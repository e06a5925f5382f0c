// Numbers as people read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace plateau {

std::string with_commas(std::uint64_t number);                     // 1,234,567
std::string counted(std::uint64_t number, std::string_view noun);  // 1 state, 2 states
std::string format_seconds(double seconds);                        // 0.004 s, 1.25 s, 98.1 s
std::string format_bytes(std::uint64_t bytes);                     // 12 MB, 1.50 GB

}  // namespace plateau
