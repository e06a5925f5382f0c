// Packs the bits that a mask selects, and puts them back.
#pragma once

#include <cstdint>

namespace plateau::engine {

// A step for each run of the mask.
std::uint64_t gather_by_runs(std::uint64_t word, std::uint64_t mask);
std::uint64_t scatter_by_runs(std::uint64_t bits, std::uint64_t mask);

// The mask with `count` more bits of `allowed`, if there are as many: those just above its runs,
// which the numbers in them will need next.
std::uint64_t with_next_bits(std::uint64_t mask, int count, std::uint64_t allowed);

extern const bool kHasFastBitInstructions;

inline std::uint64_t gather_bits(std::uint64_t word, std::uint64_t mask) {
#ifdef __x86_64__
  if (kHasFastBitInstructions) [[likely]] {
    asm volatile("pext %2, %1, %0" : "=r"(word) : "r"(word), "rm"(mask));
    return word;
  }
#endif
  return gather_by_runs(word, mask);
}

inline std::uint64_t scatter_bits(std::uint64_t bits, std::uint64_t mask) {
#ifdef __x86_64__
  if (kHasFastBitInstructions) [[likely]] {
    asm volatile("pdep %2, %1, %0" : "=r"(bits) : "r"(bits), "rm"(mask));
    return bits;
  }
#endif
  return scatter_by_runs(bits, mask);
}

}  // namespace plateau::engine
