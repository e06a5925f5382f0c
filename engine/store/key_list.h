// A list of keys in blocks, so that it grows and joins others without copying.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <span>
#include <vector>

#include "engine/concurrent/key_set.h"

namespace plateau::engine {

class KeyList {
 public:
  void push(Key key) { open_block().push_back(key); }

  void append(std::span<const Key> keys) {
    while (!keys.empty()) {
      std::vector<Key>& block = open_block();
      const std::span<const Key> part =
          keys.first(std::min(keys.size(), block.capacity() - block.size()));
      block.insert(block.end(), part.begin(), part.end());
      keys = keys.subspan(part.size());
    }
  }

  // Leaves the other list empty.
  void take(KeyList& other) {
    for (std::vector<Key>& block : other.blocks_) blocks_.push_back(std::move(block));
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

  std::span<std::vector<Key>> blocks() { return blocks_; }
  std::vector<std::span<const Key>> spans() const { return {blocks_.begin(), blocks_.end()}; }

 private:
  static constexpr std::size_t kFirstBlock = 128;
  static constexpr std::size_t kFullBlock = 8192;

  std::vector<Key>& open_block() {
    if (blocks_.empty() || blocks_.back().size() == blocks_.back().capacity()) [[unlikely]] {
      const std::size_t last = blocks_.empty() ? 0 : blocks_.back().capacity();
      blocks_.emplace_back().reserve(std::clamp(4 * last, kFirstBlock, kFullBlock));
    }
    return blocks_.back();
  }

  std::vector<std::vector<Key>> blocks_;
};

}  // namespace plateau::engine
