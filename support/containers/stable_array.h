// An append-only array whose elements never move, so that readers need no lock.
//
// Segment i holds 2^i * kFirstSegment elements. Writers share a counter, and take a lock only to
// add room. A reader may use any index that reached it through a release/acquire pair after
// the element was written.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <type_traits>
#include <vector>

#include "support/containers/page_buffer.h"
#include "support/system/memory_gate.h"

namespace plateau {

template <class T>
class StableArray {
 public:
  ~StableArray() {
    if constexpr (!std::is_trivially_destructible_v<T>) {
      for (std::uint32_t index = 0; index < size(); ++index) std::destroy_at(&(*this)[index]);
    }
  }

  T& operator[](std::uint32_t index) const {
    const std::uint32_t shifted = index + kFirstSegment;
    const int top = top_bit(shifted);
    return segments_[top][shifted ^ (1U << top)];
  }

  // For an array that is never appended to, of a type that may start as zeroed memory.
  T& zeroed_at(std::uint32_t index) {
    for (std::uint32_t room = 0; index >= (room = room_.load(std::memory_order_acquire));) {
      add_room(room);
    }
    return (*this)[index];
  }

  void prefetch(std::uint32_t index) const {
    __builtin_prefetch(static_cast<const void*>(&(*this)[index]));
  }

  // While others append, the last few elements may not be written yet.
  std::uint32_t size() const { return size_.load(std::memory_order_relaxed); }

  // Has `fill` write a new element. Returns its index.
  template <class Fill>
  std::uint32_t append(Fill&& fill) {
    // The room comes first, so that running out of memory leaves no gap.
    std::uint32_t index = size();
    do {
      if (index >= room_.load(std::memory_order_acquire)) add_room(index);
    } while (!size_.compare_exchange_weak(index, index + 1, std::memory_order_relaxed));
    fill(*std::construct_at(&(*this)[index]));
    return index;
  }

 private:
  static constexpr std::uint32_t kFirstSegment = 16;

  static int top_bit(std::uint32_t nonzero) { return 31 ^ __builtin_clz(nonzero); }

  // A segment becomes resident a page at a time, and so is claimed.
  void add_room(std::uint32_t index) {
    constexpr std::uint32_t kInPage = PageBuffer::kHugePage / sizeof(T);
    const std::lock_guard lock(mutex_);
    if (index < room_.load(std::memory_order_relaxed)) return;
    const int top = top_bit(index + kFirstSegment);
    const std::uint32_t length = 1U << top;
    const std::uint32_t more = std::min(kInPage, length - (index + kFirstSegment - length));
    const MemoryClaim claim(more * sizeof(T));
    if (segments_[top] == nullptr) {
      segments_[top] = static_cast<T*>(memory_.emplace_back(length * sizeof(T)).data());
    }
    room_.store(index + more, std::memory_order_release);
  }

  std::array<T*, 32> segments_{};
  std::vector<PageBuffer> memory_;
  std::mutex mutex_;
  alignas(64) std::atomic<std::uint32_t> size_{0};
  std::atomic<std::uint32_t> room_{0};
};

}  // namespace plateau
