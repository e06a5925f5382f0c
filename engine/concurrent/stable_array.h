// An append-only array whose elements never move, so that readers need no lock.
//
// Segment i holds 2^i * kFirstSegment elements. Writers must be serialised by the owner. A reader
// may use any index that reached it through a release/acquire pair after the element was written.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <memory>

namespace plateau::engine {

template <class T>
class StableArray {
 public:
  T& operator[](std::uint32_t index) const {
    const std::uint32_t shifted = index + kFirstSegment;
    const int top = top_bit(shifted);
    return segments_[top][shifted ^ (1U << top)];
  }

  std::uint32_t size() const { return size_.load(std::memory_order_acquire); }

  // Has `fill` write a new element, then publishes it. Returns its index.
  template <class Fill>
  std::uint32_t append(Fill&& fill) {
    const std::uint32_t index = size_.load(std::memory_order_relaxed);
    const std::uint32_t shifted = index + kFirstSegment;
    if (std::has_single_bit(shifted)) {
      segments_[top_bit(shifted)] = std::make_unique_for_overwrite<T[]>(shifted);
    }
    fill((*this)[index]);
    size_.store(index + 1, std::memory_order_release);
    return index;
  }

 private:
  static constexpr std::uint32_t kFirstSegment = 16;

  static int top_bit(std::uint32_t nonzero) { return 31 ^ __builtin_clz(nonzero); }

  std::array<std::unique_ptr<T[]>, 32> segments_;
  std::atomic<std::uint32_t> size_{0};
};

}  // namespace plateau::engine
