// A list of keys in blocks, so that it grows and joins others without copying.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <span>
#include <vector>

#include "engine/concurrent/key.h"
#include "engine/store/block_pool.h"

namespace plateau::engine {

// What the maker of a key wants to know when it meets the key again.
using Note = std::uint16_t;

class KeyList {
 public:
  struct Block : std::vector<Key, PoolAllocator<Key>> {
    std::vector<Note> notes;  // Of its first keys.
  };

  void push(Key key) { open_block().push_back(key); }

  // With a note for each key, or with none.
  void append(std::span<const Key> keys, std::span<const Note> notes = {}) {
    while (!keys.empty()) {
      Block& block = open_block();
      const std::span<const Key> part =
          keys.first(std::min(keys.size(), block.capacity() - block.size()));
      if (!notes.empty()) {
        block.notes.reserve(block.capacity());
        block.notes.resize(block.size());
        block.notes.insert(block.notes.end(), notes.data(), notes.data() + part.size());
        notes = notes.subspan(part.size());
      }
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

  // The notes of the first few of some keys that lie in one block. `hint` is where the last were.
  std::span<const Note> notes_of(std::span<const Key> keys, std::size_t& hint) const {
    const auto holds_them = [&](const Block& block) {
      return std::less_equal{}(block.data(), keys.data()) &&
             std::less{}(keys.data(), block.data() + block.size());
    };
    if (hint >= blocks_.size() || !holds_them(blocks_[hint]))
      hint = std::find_if(blocks_.begin(), blocks_.end(), holds_them) - blocks_.begin();
    const std::vector<Note>& notes = blocks_.at(hint).notes;
    const std::size_t first =
        std::min<std::size_t>(keys.data() - blocks_[hint].data(), notes.size());
    return std::span(notes).subspan(first, std::min(keys.size(), notes.size() - first));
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
