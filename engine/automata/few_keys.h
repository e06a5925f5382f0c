// A set on the stack, to ask each of a batch's questions once.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace plateau::engine {

// For at most 64 keys other than 0.
class FewKeys {
 public:
  // False if it was there.
  bool insert(std::uint64_t key) {
    for (std::size_t place = key * 0x9E3779B97F4A7C15ULL >> (64 - kBits);; ++place) {
      std::uint64_t& held = keys_[place % keys_.size()];
      if (held == key) return false;
      if (held != 0) continue;
      held = key;
      return true;
    }
  }

 private:
  static constexpr unsigned kBits = 8;

  std::array<std::uint64_t, 1 << kBits> keys_{};
};

}  // namespace plateau::engine
