// The addresses that are due for a visit. They are taken in sweeps from the last to the first, so
// that changes gather before they move on.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "frontend/bytecode/instruction.h"

namespace plateau::frontend {

class Sweeps {
 public:
  explicit Sweeps(std::size_t addresses)
      : due_(addresses / kBits + 1), words_with_due_(due_.size() / kBits + 1) {}

  void add(Address address) {
    due_[address / kBits] |= bit_of(address);
    words_with_due_[address / kBits / kBits] |= bit_of(address / kBits);
  }

  std::optional<Address> take() {
    std::optional<std::size_t> next = last_below(reached_);
    if (!next) next = last_below(due_.size() * kBits - 1);
    if (!next) return std::nullopt;
    reached_ = *next;
    const std::size_t word = reached_ / kBits;
    due_[word] &= ~bit_of(reached_);
    if (due_[word] == 0) words_with_due_[word / kBits] &= ~bit_of(word);
    return static_cast<Address>(reached_);
  }

 private:
  static constexpr std::size_t kBits = 64;

  static std::uint64_t bit_of(std::size_t index) { return std::uint64_t{1} << index % kBits; }
  static std::size_t last_in(std::size_t word, std::uint64_t bits) {
    return word * kBits + std::bit_width(bits) - 1;
  }

  std::optional<std::size_t> last_below(std::size_t end) const {
    std::size_t word = end / kBits;
    if (const std::uint64_t near = due_[word] & (bit_of(end) - 1)) return last_in(word, near);
    std::size_t group = word / kBits;
    std::uint64_t words = words_with_due_[group] & (bit_of(word) - 1);
    while (words == 0 && group > 0) words = words_with_due_[--group];
    if (words == 0) return std::nullopt;
    word = last_in(group, words);
    return last_in(word, due_[word]);
  }

  std::vector<std::uint64_t> due_;  // A bit for each address, and at least one to spare.
  std::vector<std::uint64_t> words_with_due_;
  std::size_t reached_ = 0;
};

}  // namespace plateau::frontend
