#include "support/containers/string_arena.h"

#include <algorithm>
#include <utility>

namespace plateau {

const char* StringArena::store(std::string_view bytes, Cursor& cursor) {
  constexpr std::size_t kLargestBlock = 1 << 16;
  const auto length = static_cast<std::uint32_t>(bytes.size());
  const std::size_t head = length < kLong ? 1 : 1 + sizeof length;
  const std::size_t needed = head + length;
  if (needed > cursor.room) {
    const std::size_t size = std::max(needed, std::min(256 + cursor.taken, kLargestBlock));
    cursor.next = static_cast<char*>(blocks_.take(size));
    cursor.room = size;
    cursor.taken += size;
  }
  cursor.next[0] = static_cast<char>(std::min<std::uint32_t>(length, kLong));
  if (head > 1) std::memcpy(cursor.next + 1, &length, sizeof length);
  bytes.copy(cursor.next + head, length);
  cursor.room -= needed;
  return std::exchange(cursor.next, cursor.next + needed);
}

}  // namespace plateau
