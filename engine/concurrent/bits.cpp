#include "engine/concurrent/bits.h"

#include <bit>

namespace plateau::engine {
namespace {

// AMD's processors before Zen 3 take hundreds of cycles for them.
bool has_fast_bit_instructions() noexcept {
#ifdef __x86_64__
  __builtin_cpu_init();
  return __builtin_cpu_supports("bmi2") && !__builtin_cpu_is("amdfam15h") &&
         !__builtin_cpu_is("amdfam17h");
#else
  return false;
#endif
}

// Gives each run of the mask, and how far it moves when the runs are packed.
template <class Take>
void for_each_run(std::uint64_t mask, const Take& take) {
  for (int packed = 0; mask != 0;) {
    const int start = std::countr_zero(mask);
    const std::uint64_t run = mask & ~(mask + (std::uint64_t{1} << start));
    take(run, start - packed);
    packed += std::countr_one(mask >> start);
    mask ^= run;
  }
}

}  // namespace

const bool kHasFastBitInstructions = has_fast_bit_instructions();

std::uint64_t gather_by_runs(std::uint64_t word, std::uint64_t mask) {
  std::uint64_t bits = 0;
  for_each_run(mask, [&](std::uint64_t run, int distance) { bits |= (word & run) >> distance; });
  return bits;
}

std::uint64_t scatter_by_runs(std::uint64_t bits, std::uint64_t mask) {
  std::uint64_t word = 0;
  for_each_run(mask, [&](std::uint64_t run, int distance) { word |= (bits << distance) & run; });
  return word;
}

// In each round the longest runs come first, since a large number is the likeliest to grow.
std::uint64_t with_next_bits(std::uint64_t mask, int count, std::uint64_t allowed) {
  for (std::uint64_t next = 0; count > 0 && (allowed & ~mask) != 0; --count) {
    if (next == 0) next = (mask << 1) & allowed & ~mask;
    if (next == 0) next = std::bit_floor(allowed & ~mask);
    std::uint64_t best = next;
    for (int length = 1; length < 64 && (best & (mask << length)) != 0; ++length)
      best &= mask << length;
    mask |= std::bit_floor(best);
    next &= ~mask;
  }
  return mask;
}

}  // namespace plateau::engine
