// A list of keys in blocks, so that it grows and joins others without copying.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <span>
#include <vector>

#include "engine/concurrent/key.h"
#include "engine/store/block_pool.h"

namespace plateau::engine {

class KeyList {
 public:
  using Block = std::vector<Key, PoolAllocator<Key>>;

  void push(Key key) { open_block().push_back(key); }

  void append(std::span<const Key> keys) {
    while (!keys.empty()) {
      Block& block = open_block();
      const std::span<const Key> part =
          keys.first(std::min(keys.size(), block.capacity() - block.size()));
      block.insert(block.end(), part.begin(), part.end());
      keys = keys.subspan(part.size());
    }
  }

  // Leaves the other list empty.
  void take(KeyList& other) {
    for (Block& block : other.blocks_) blocks_.push_back(std::move(block));
    other.blocks_.clear();
  }

  // Removes and returns up to that many blocks from the front.
  KeyList split_off(std::size_t block_count) {
    const auto end =
        blocks_.begin() + static_cast<std::ptrdiff_t>(std::min(block_count, blocks_.size()));
    KeyList front;
    front.blocks_.assign(std::make_move_iterator(blocks_.begin()), std::make_move_iterator(end));
    blocks_.erase(blocks_.begin(), end);
    return front;
  }

  bool empty() const { return blocks_.empty(); }

  std::span<Block> blocks() { return blocks_; }
  std::vector<std::span<const Key>> spans() const { return {blocks_.begin(), blocks_.end()}; }

 private:
  // A short list stays out of the pool, and so costs no huge page.
  std::size_t next_block_size() const {
    constexpr std::size_t kFirstBlock = 256;
    constexpr std::size_t kFullBlock = kPooledBytes / sizeof(Key);
    return blocks_.empty() ? kFirstBlock : std::min(2 * blocks_.back().capacity(), kFullBlock);
  }

  Block& open_block() {
    if (blocks_.empty() || blocks_.back().size() == blocks_.back().capacity()) [[unlikely]] {
      Block block;
      block.reserve(next_block_size());
      blocks_.push_back(std::move(block));
    }
    return blocks_.back();
  }

  std::vector<Block> blocks_;
};

}  // namespace plateau::engine
