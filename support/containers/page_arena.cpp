#include "support/containers/page_arena.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "support/system/memory_gate.h"

namespace plateau {

void* PageArena::take(std::size_t bytes) {
  constexpr std::size_t kLargestBuffer = 16 * PageBuffer::kHugePage;
  const std::lock_guard lock(mutex_);
  // A buffer becomes resident a page at a time.
  const std::size_t unclaimed = unclaimed_ + bytes;
  const MemoryClaim claim(unclaimed >= PageBuffer::kHugePage ? unclaimed : 0);
  unclaimed_ = unclaimed >= PageBuffer::kHugePage ? 0 : unclaimed;
  if (bytes > room_ || next_ == nullptr) {
    const std::size_t size =
        std::bit_ceil(std::max(bytes, std::min(1024 + taken_, kLargestBuffer)));
    next_ = static_cast<char*>(buffers_.emplace_back(size).data());
    room_ = size;
    taken_ += size;
  }
  room_ -= bytes;
  return std::exchange(next_, next_ + bytes);
}

}  // namespace plateau
