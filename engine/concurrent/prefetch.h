// Prefetching for a write.
#pragma once

namespace plateau::engine {

// A line that another core has read must be taken from it before a write, and that is much quicker
// in a burst. The oldest x86-64 processors lack the instruction; all that have AVX2 accept it.
inline void prefetch_to_write(const void* address) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) asm volatile("prefetchw (%0)" : : "r"(address));
#else
  __builtin_prefetch(address, 1);
#endif
}

}  // namespace plateau::engine
