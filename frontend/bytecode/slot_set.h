// A set of variables or locals, by index.
//
// There is one for every instruction, and neighbours differ little. So all but the first 64 slots
// are in a tree of immutable nodes that copies share: a change costs the depth of the tree, and a
// union passes over the subtrees that both sides share.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>

namespace plateau::frontend {

class SlotSet {
 public:
  bool contains(std::size_t slot) const {
    return slot < kWordBits ? (first_ >> slot & 1U) != 0
                            : rest_ && (rest_word(slot) >> slot % kWordBits & 1U) != 0;
  }

  // Those below `end`, in ascending order.
  template <typename Visit>
  [[gnu::always_inline]] void for_each(std::size_t end, const Visit& visit) const {
    std::uint64_t word = first_;
    for (std::size_t base = 0;; word = rest_word(base)) {
      for (; word != 0; word &= word - 1) {
        const std::size_t slot = base + std::countr_zero(word);
        if (slot >= end) return;
        visit(slot);
      }
      base += kWordBits;
      if (base >= end || !rest_) return;
    }
  }

  void insert(std::size_t slot) { assign(slot, true); }
  void erase(std::size_t slot) { assign(slot, false); }

  // True if this set grew. Adds the number of nodes that it looked at to `work`.
  bool merge(const SlotSet& other, std::uint64_t& work);
  bool merge(const SlotSet& other) {
    std::uint64_t work = 0;
    return merge(other, work);
  }

 private:
  static constexpr std::size_t kWordBits = 64;

  struct Node;
  struct Leaf;
  struct Branch;
  struct Union;
  using Link = std::shared_ptr<const Node>;

  static Link with(const Link& node, unsigned height, std::size_t slot, bool present);
  static Link raised(Link node, unsigned height);
  static Union unite(const Link& own, const Link& other, std::uint64_t& work);

  std::uint64_t rest_word(std::size_t slot) const;  // The one that holds it.
  void assign(std::size_t slot, bool present);

  std::uint64_t first_ = 0;
  Link rest_;  // Null, here and in a node, stands for no slots.
};

}  // namespace plateau::frontend
