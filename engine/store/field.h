// The bits that one number has in a word, and how a word's bits are shared out.
#pragma once

#include <cstdint>
#include <span>

#include "engine/concurrent/key.h"

namespace plateau::engine {

struct Field {
  static constexpr int kMaxWidth = 31;

  static Field at(std::uint32_t node, int shift, int width);

  std::uint32_t get(Key word) const { return static_cast<std::uint32_t>(word >> shift) & most; }
  Key placed(std::uint32_t value) const { return Key{value} << shift; }
  Key put(Key word, std::uint32_t value) const { return (word & others) | placed(value); }

  Key others = ~Key{0};
  std::uint32_t most = 0;
  std::uint16_t shift = 0;
  std::uint16_t node = 0;  // Whose word it is in.
};

// The values that a number has taken.
struct Range {
  std::uint32_t count = 1;
  bool growing = false;  // It should get bits to spare.
};

struct Number {
  Field* field;
  Range range;
};

int bits_needed(std::span<const Number> numbers);

// Sets the fields of numbers that need at most kKeyBits.
void share_word(std::span<const Number> numbers, std::uint32_t node);

}  // namespace plateau::engine
