// Memory for the full-size blocks of key lists. They come and go at every level, and from the heap
// each would cost a page fault for every 512 keys. These are cut from huge pages, and used again.
#pragma once

#include <cstddef>
#include <memory>

namespace plateau::engine {

constexpr std::size_t kPooledBytes = std::size_t{64} << 10;

// Both take a lock. The pool gives up its pages when its last block comes back.
void* take_pooled_block();
void return_pooled_block(void* block) noexcept;

template <class T>
struct PoolAllocator {
  using value_type = T;

  PoolAllocator() = default;
  template <class Other>
  explicit PoolAllocator(const PoolAllocator<Other>& /*stateless*/) {}
  bool operator==(const PoolAllocator&) const = default;

  T* allocate(std::size_t count) {
    if (count * sizeof(T) == kPooledBytes) return static_cast<T*>(take_pooled_block());
    return std::allocator<T>().allocate(count);
  }

  void deallocate(T* block, std::size_t count) noexcept {
    if (count * sizeof(T) == kPooledBytes) return return_pooled_block(block);
    std::allocator<T>().deallocate(block, count);
  }
};

}  // namespace plateau::engine
