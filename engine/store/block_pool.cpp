#include "engine/store/block_pool.h"

#include <mutex>
#include <vector>

#include "support/containers/page_buffer.h"

namespace plateau::engine {
namespace {

constexpr std::size_t kBlocksInPage = PageBuffer::kHugePage / kPooledBytes;

struct Pool {
  std::mutex mutex;
  std::vector<PageBuffer> pages;
  std::vector<void*> unused;  // Has room for every block.
};

Pool& the_pool() {
  static Pool pool;
  return pool;
}

}  // namespace

void* take_pooled_block() {
  Pool& pool = the_pool();
  const std::lock_guard lock(pool.mutex);
  if (pool.unused.empty()) {
    const std::size_t blocks = (pool.pages.size() + 1) * kBlocksInPage;
    if (pool.unused.capacity() < blocks) pool.unused.reserve(2 * blocks);
    char* const page = static_cast<char*>(pool.pages.emplace_back(PageBuffer::kHugePage).data());
    for (std::size_t index = kBlocksInPage; index-- > 0;) {
      pool.unused.push_back(page + index * kPooledBytes);
    }
  }
  void* const block = pool.unused.back();
  pool.unused.pop_back();
  return block;
}

void return_pooled_block(void* block) noexcept {
  Pool& pool = the_pool();
  const std::lock_guard lock(pool.mutex);
  pool.unused.push_back(block);
  if (pool.unused.size() < pool.pages.size() * kBlocksInPage) return;
  pool.unused.clear();
  pool.pages.clear();
}

}  // namespace plateau::engine
