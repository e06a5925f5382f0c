#include "support/system/heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

namespace plateau {

void start_heap_on_huge_pages() {
#ifdef __GLIBC__
  constexpr int kHugePage = 2 << 20;
  constexpr int kFirstHeap = 8 * kHugePage;
  // Setting any of these stops the C library from adapting the thresholds by itself.
  mallopt(M_MMAP_THRESHOLD, 2 * kHugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * kFirstHeap);
  mallopt(M_TOP_PAD, kFirstHeap);
  // Just too large for the heap so far. What follows it is touched, and so is on a small page.
  constexpr std::uintptr_t kProbe = 256 << 10;
  constexpr std::uintptr_t kTouched = kProbe + 4096;
  void* const probe = std::malloc(kProbe);
  const auto start = reinterpret_cast<std::uintptr_t>(probe);
  const auto end = reinterpret_cast<std::uintptr_t>(sbrk(0));
  const std::uintptr_t gap = kTouched + (-(start + kTouched) % kHugePage);
  // Under another allocator, the block is somewhere else.
  const bool is_in_heap = start + gap < end && end - start < 2UL * kFirstHeap;
  if (is_in_heap) madvise(static_cast<char*>(probe) + gap, end - start - gap, MADV_HUGEPAGE);
  // What lies before the first huge page stays allocated, and so is never touched.
  [[maybe_unused]] static void* volatile const filler = std::realloc(probe, is_in_heap ? gap : 1);
#endif
}

}  // namespace plateau
