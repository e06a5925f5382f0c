// An array that threads extend at once, without locks, and whose elements never move. It is made
// of segments that double in size. Whoever passes an index to another thread orders the accesses.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>

namespace plateau::frontend {

template <typename T>
class StableArray {
 public:
  StableArray() = default;
  StableArray(const StableArray&) = delete;
  StableArray& operator=(const StableArray&) = delete;
  ~StableArray() {
    for (std::atomic<T*>& segment : segments_) delete[] segment.load();
  }

  void put(std::uint32_t index, T element) { *reserve(index) = std::move(element); }

  // After this, put() at the index cannot run out of memory.
  T* reserve(std::uint32_t index) {
    const auto [segment, offset] = locate(index);
    T* elements = segments_[segment].load(std::memory_order_acquire);
    if (elements == nullptr) {
      auto fresh = std::make_unique_for_overwrite<T[]>(kFirstSize << segment);
      if (segments_[segment].compare_exchange_strong(elements, fresh.get())) {
        elements = fresh.release();
      }
    }
    return elements + offset;
  }

  const T& operator[](std::uint32_t index) const {
    const auto [segment, offset] = locate(index);
    return segments_[segment].load(std::memory_order_acquire)[offset];
  }

 private:
  static constexpr std::size_t kFirstSize = 64;

  static std::pair<std::size_t, std::size_t> locate(std::uint32_t index) {
    const std::size_t shifted = index + kFirstSize;
    const std::size_t size = std::bit_floor(shifted);
    return {std::countr_zero(size / kFirstSize), shifted - size};
  }

  std::array<std::atomic<T*>, 32> segments_{};
};

}  // namespace plateau::frontend
