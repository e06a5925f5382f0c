// Zeroed memory straight from the kernel, on huge pages when large, that can be given back in
// parts.
#pragma once

#include <cstddef>

namespace plateau::engine {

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
  void* mapping_ = nullptr;
  std::size_t mapped_bytes_ = 0;
  void* data_ = nullptr;
};

}  // namespace plateau::engine
