#include "support/containers/string_arena.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <utility>

namespace plateau {
namespace {

std::size_t number_of_this_thread() {
  static std::atomic<std::size_t> threads = 0;
  thread_local const std::size_t number = threads++;
  return number;
}

}  // namespace

const char* StringArena::store(std::string_view bytes) {
  constexpr std::size_t kLargestBlock = 1 << 16;
  const auto length = static_cast<std::uint32_t>(bytes.size());
  const std::size_t head = length < kLong ? 1 : 1 + sizeof length;
  const std::size_t needed = head + length;
  Lane& lane = lanes_[number_of_this_thread() % lanes_.size()];
  const std::lock_guard lock(lane.mutex);
  if (needed > lane.room) {
    const std::size_t size = std::max(needed, std::min(256 + lane.taken, kLargestBlock));
    lane.next = take_block(size);
    lane.room = size;
    lane.taken += size;
  }
  lane.next[0] = static_cast<char>(std::min<std::uint32_t>(length, kLong));
  if (head > 1) std::memcpy(lane.next + 1, &length, sizeof length);
  bytes.copy(lane.next + head, length);
  lane.room -= needed;
  return std::exchange(lane.next, lane.next + needed);
}

char* StringArena::take_block(std::size_t bytes) {
  constexpr std::size_t kLargestBuffer = 16 * PageBuffer::kHugePage;
  const std::lock_guard lock(blocks_.mutex);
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
