#include "engine/concurrent/page_buffer.h"

#include <sys/mman.h>

#include <memory>
#include <new>
#include <utility>

namespace plateau::engine {

PageBuffer::PageBuffer(std::size_t bytes) {
  const bool huge = bytes >= kHugePage;
  mapped_bytes_ = huge ? bytes + kHugePage : bytes;
  mapping_ =
      mmap(nullptr, mapped_bytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping_ == MAP_FAILED) throw std::bad_alloc();
  data_ = mapping_;
  if (huge) {
    std::size_t room = mapped_bytes_;
    std::align(kHugePage, bytes, data_, room);
    madvise(data_, bytes, MADV_HUGEPAGE);  // Only advice: small pages work too.
  }
}

PageBuffer::PageBuffer(PageBuffer&& other) noexcept {
  *this = std::move(other);
}

PageBuffer& PageBuffer::operator=(PageBuffer&& other) noexcept {
  std::swap(mapping_, other.mapping_);
  std::swap(mapped_bytes_, other.mapped_bytes_);
  std::swap(data_, other.data_);
  return *this;
}

PageBuffer::~PageBuffer() {
  if (mapping_ != nullptr) munmap(mapping_, mapped_bytes_);
}

void PageBuffer::release(std::size_t offset, std::size_t bytes) const {
  madvise(static_cast<char*>(data_) + offset, bytes, MADV_DONTNEED);
}

}  // namespace plateau::engine
