#include "support/containers/string_arena.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "support/system/memory_gate.h"

namespace plateau {

const char* StringArena::store(std::string_view bytes, Cursor& cursor) {
  constexpr std::size_t kLargestBlock = 1 << 16;
  const auto length = static_cast<std::uint32_t>(bytes.size());
  const std::size_t head = length < kLong ? 1 : 1 + sizeof length;
  const std::size_t needed = head + length;
  if (needed > cursor.room) {
    const std::size_t size = std::max(needed, std::min(256 + cursor.taken, kLargestBlock));
    cursor.next = take_block(size);
    cursor.room = size;
    cursor.taken += size;
  }
  cursor.next[0] = static_cast<char>(std::min<std::uint32_t>(length, kLong));
  if (head > 1) std::memcpy(cursor.next + 1, &length, sizeof length);
  bytes.copy(cursor.next + head, length);
  cursor.room -= needed;
  return std::exchange(cursor.next, cursor.next + needed);
}

char* StringArena::take_block(std::size_t bytes) {
  constexpr std::size_t kLargestBuffer = 16 * PageBuffer::kHugePage;
  const std::lock_guard lock(mutex_);
  // A buffer becomes resident a page at a time.
  const std::size_t unclaimed = unclaimed_ + bytes;
  const MemoryClaim claim(unclaimed >= PageBuffer::kHugePage ? unclaimed : 0);
  unclaimed_ = unclaimed >= PageBuffer::kHugePage ? 0 : unclaimed;
  if (bytes > blocks_.room) {
    const std::size_t size =
        std::bit_ceil(std::max(bytes, std::min(4096 + blocks_.taken, kLargestBuffer)));
    blocks_.next = static_cast<char*>(buffers_.emplace_back(size).data());
    blocks_.room = size;
    blocks_.taken += size;
  }
  blocks_.room -= bytes;
  return std::exchange(blocks_.next, blocks_.next + bytes);
}

}  // namespace plateau
