#pragma once

#include <cstdint>

namespace plateau::engine {

// A compressed global state. Its top bit is set, so 0 is never one.
using Key = std::uint64_t;
constexpr int kKeyBits = 63;
constexpr Key kKeyMark = Key{1} << kKeyBits;

}  // namespace plateau::engine
