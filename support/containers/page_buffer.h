// Zeroed, line-aligned memory. A large buffer is on huge pages, and can be given back in parts.
#pragma once

#include <cstddef>

namespace plateau {

class PageBuffer {
 public:
  static constexpr std::size_t kHugePage = std::size_t{2} << 20;

  // Throws std::bad_alloc.
  explicit PageBuffer(std::size_t bytes);
  PageBuffer(PageBuffer&& other) noexcept;
  PageBuffer& operator=(PageBuffer&& other) noexcept;
  ~PageBuffer();

  void* data() const { return data_; }

  // Gives up the memory behind a range that starts at a multiple of kHugePage.
  void release(std::size_t offset, std::size_t bytes) const;

 private:
  void* block_ = nullptr;
  std::size_t mapped_bytes_ = 0;  // 0 if the block is from the heap.
  void* data_ = nullptr;
};

}  // namespace plateau
