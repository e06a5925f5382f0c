#include "engine/concurrent/part_pool.h"

#include <cstring>

namespace plateau::engine {

Line* PartPool::take() {
  std::unique_lock lock(mutex_);
  if (unused_.empty()) {
    // Chunks grow with the pool, since a process may have only so many mappings.
    constexpr std::size_t kPartsInPage = PageBuffer::kHugePage / kPartBytes;
    const std::size_t count = kPartsInPage * (1 + (parts_ / kPartsInPage / 16));
    auto* const chunk = static_cast<Line*>(chunks_.emplace_back(count * kPartBytes).data());
    for (std::size_t index = count; index-- > 0;) unused_.push_back(chunk + (index * kPartLines));
    parts_ += count;
  }
  Line* const part = unused_.back();
  unused_.pop_back();
  lock.unlock();
  std::memset(part, 0, kPartBytes);
  return part;
}

void PartPool::give_back(Line* part) {
  const std::lock_guard lock(mutex_);
  unused_.push_back(part);
}

}  // namespace plateau::engine
