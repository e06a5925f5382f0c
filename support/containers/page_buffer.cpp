#include "support/containers/page_buffer.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>
#include <utility>

namespace plateau {
namespace {

constexpr std::size_t kCacheLine = 64;
// From here, faults on small pages would take longer than clearing a whole huge one.
constexpr std::size_t kWorthAHugePage = PageBuffer::kHugePage / 2;

}  // namespace

PageBuffer::PageBuffer(std::size_t bytes) {
  if (bytes >= kWorthAHugePage) bytes = std::max(bytes, kHugePage);
  const std::size_t alignment = bytes >= kHugePage ? kHugePage : kCacheLine;
  std::size_t room = bytes + alignment;
  if (bytes < kWorthAHugePage) {
    block_ = std::calloc(room, 1);
  } else {
    block_ = mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mapped_bytes_ = room;
  }
  if (block_ == nullptr || block_ == MAP_FAILED) throw std::bad_alloc();
  data_ = block_;
  std::align(alignment, bytes, data_, room);
  if (bytes >= kHugePage) madvise(data_, bytes, MADV_HUGEPAGE);  // Small pages work too.
}

PageBuffer::PageBuffer(PageBuffer&& other) noexcept {
  *this = std::move(other);
}

PageBuffer& PageBuffer::operator=(PageBuffer&& other) noexcept {
  std::swap(block_, other.block_);
  std::swap(mapped_bytes_, other.mapped_bytes_);
  std::swap(data_, other.data_);
  return *this;
}

PageBuffer::~PageBuffer() {
  if (mapped_bytes_ != 0) {
    munmap(block_, mapped_bytes_);
  } else {
    std::free(block_);
  }
}

void PageBuffer::release(std::size_t offset, std::size_t bytes) const {
  if (mapped_bytes_ != 0) madvise(static_cast<char*>(data_) + offset, bytes, MADV_DONTNEED);
}

}  // namespace plateau
