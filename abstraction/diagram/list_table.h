// Numbers lists 0, 1, 2, ... in the order they are first seen, for one thread. A stored list never
// moves.
#pragma once

#include <absl/hash/hash.h>
#include <absl/strings/string_view.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "support/containers/make_room.h"

namespace plateau::abstraction::diagram {

template <typename Item>
class ListTable {
  static_assert(std::has_unique_object_representations_v<Item>);

 public:
  std::uint32_t intern(std::span<const Item> list) {
    if (2 * lists_.size() >= slots_.size()) grow();
    const std::uint32_t hash = hash_of(list);
    for (std::size_t place = hash;; ++place) {
      Slot& slot = slots_[place & (slots_.size() - 1)];
      if (slot.index == kFree) {
        make_room_for_one(lists_);
        lists_.push_back(keep(list));
        slot = {hash, size() - 1};
        return slot.index;
      }
      if (slot.hash == hash && bytes_of(lists_[slot.index]) == bytes_of(list)) return slot.index;
    }
  }

  std::span<const Item> operator[](std::uint32_t index) const { return lists_[index]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(lists_.size()); }
  std::size_t bytes() const {
    return items_ * sizeof(Item) + lists_.capacity() * sizeof(lists_[0]) +
           slots_.size() * sizeof(Slot);
  }

 private:
  static constexpr std::uint32_t kFree = UINT32_MAX;

  // With the hash at hand, neither a probe nor growth has to read another list.
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t index = kFree;
  };

  static absl::string_view bytes_of(std::span<const Item> list) {
    return {reinterpret_cast<const char*>(list.data()), list.size_bytes()};
  }

  static std::uint32_t hash_of(std::span<const Item> list) {
    return static_cast<std::uint32_t>(absl::Hash<absl::string_view>()(bytes_of(list)));
  }

  void grow() {
    const std::size_t room = std::max<std::size_t>(2 * slots_.size(), 16);
    const MemoryClaim claim(room * sizeof(Slot));
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(room))) {
      if (slot.index == kFree) continue;
      std::size_t place = slot.hash;
      while (slots_[place & (room - 1)].index != kFree) ++place;
      slots_[place & (room - 1)] = slot;
    }
  }

  // A block never grows past what it has reserved.
  std::span<const Item> keep(std::span<const Item> list) {
    if (blocks_.empty() || blocks_.back().size() + list.size() > blocks_.back().capacity()) {
      blocks_.emplace_back().reserve(list.size() + std::clamp<std::size_t>(items_, 64, 1 << 18));
    }
    std::vector<Item>& block = blocks_.back();
    block.insert(block.end(), list.begin(), list.end());
    items_ += list.size();
    return std::span<const Item>(block).last(list.size());
  }

  std::vector<std::vector<Item>> blocks_;
  std::vector<std::span<const Item>> lists_;
  std::vector<Slot> slots_;  // A power of two of them, at most half taken.
  std::size_t items_ = 0;
};

}  // namespace plateau::abstraction::diagram
