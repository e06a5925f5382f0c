// Numbers lists 0, 1, 2, ... in the order they are first seen, for one thread. A stored list never
// moves.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

#include "support/containers/make_room.h"

namespace plateau::abstraction::diagram {

template <typename Item>
class ListTable {
  static_assert(std::has_unique_object_representations_v<Item>);

 public:
  std::uint32_t intern(std::span<const Item> list) {
    make_room_for_one(indexes_);
    make_room_for_one(lists_);
    return indexes_
        .lazy_emplace(bytes_of(list),
                      [&](const auto& emplace) {
                        lists_.push_back(keep(list));
                        emplace(bytes_of(lists_.back()), size() - 1);
                      })
        ->second;
  }

  std::span<const Item> operator[](std::uint32_t index) const { return lists_[index]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(lists_.size()); }
  std::size_t bytes() const {
    return items_ * sizeof(Item) + lists_.capacity() * sizeof(lists_[0]) +
           indexes_.capacity() * sizeof(*indexes_.begin());
  }

 private:
  static std::string_view bytes_of(std::span<const Item> list) {
    return {reinterpret_cast<const char*>(list.data()), list.size_bytes()};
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
  absl::flat_hash_map<std::string_view, std::uint32_t> indexes_;
  std::size_t items_ = 0;
};

}  // namespace plateau::abstraction::diagram
