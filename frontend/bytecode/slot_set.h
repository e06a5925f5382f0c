// A set of variables or locals, by index.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace plateau::frontend {

class SlotSet {
 public:
  bool contains(std::size_t slot) const {
    return slot / kWordBits < words_.size() && (words_[slot / kWordBits] & bit(slot)) != 0;
  }

  void insert(std::size_t slot) {
    if (slot / kWordBits >= words_.size()) words_.resize(slot / kWordBits + 1);
    words_[slot / kWordBits] |= bit(slot);
  }

  void erase(std::size_t slot) {
    if (slot / kWordBits < words_.size()) words_[slot / kWordBits] &= ~bit(slot);
  }

  void clear() { words_.clear(); }

  // True if this set grew.
  bool merge(const SlotSet& other) {
    if (other.words_.size() > words_.size()) words_.resize(other.words_.size());
    std::uint64_t added = 0;
    for (std::size_t i = 0; i < other.words_.size(); ++i) {
      added |= other.words_[i] & ~words_[i];
      words_[i] |= other.words_[i];
    }
    return added != 0;
  }

 private:
  static constexpr std::size_t kWordBits = 64;
  static std::uint64_t bit(std::size_t slot) { return std::uint64_t{1} << (slot % kWordBits); }

  std::vector<std::uint64_t> words_;
};

}  // namespace plateau::frontend
