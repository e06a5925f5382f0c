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

  // For such an array. Null if no index as great has been asked for.
  T* find(std::uint32_t index) const {
    return index < room_.load(std::memory_order_acquire) ? &(*this)[index] : nullptr;
  }

  void prefetch(std::uint32_t index) const {
    __builtin_prefetch(static_cast<const void*>(&(*this)[index]));
  }

  // While others append, the last few elements may not be written yet.
  std::uint32_t size() const { return size_.load(std::memory_order_relaxed); }

  // Has `fill` write a new element. Returns its index.
  template <class Fill>
  std::uint32_t append(Fill&& fill) {
    return append_many(1, [&](std::uint32_t /*place*/, T& element) { fill(element); });
  }

  // The same for several in a row, each with its place among them. Returns the index of the first.
  template <class Fill>
  std::uint32_t append_many(std::uint32_t count, const Fill& fill) {
    // The room comes first, so that running out of memory leaves no gap.
    std::uint32_t first = size();
    do {
      for (std::uint32_t room = 0;
           first + count > (room = room_.load(std::memory_order_acquire));) {
        add_room(room);
      }
    } while (!size_.compare_exchange_weak(first, first + count, std::memory_order_relaxed));
    for (std::uint32_t place = 0; place < count; ++place) {
      fill(place, *std::construct_at(&(*this)[first + place]));
    }
    return first;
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
