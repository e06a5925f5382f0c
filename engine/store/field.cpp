#include "engine/store/field.h"

#include <algorithm>
#include <bit>
#include <vector>

namespace plateau::engine {
namespace {

int least_width(const Range& range) {
  const auto bits = static_cast<int>(std::bit_width(range.count - 1));
  return std::min(bits + (range.growing ? 1 : 0), Field::kMaxWidth);
}

}  // namespace

Field Field::at(std::uint32_t node, int shift, int width) {
  const std::uint32_t most = (std::uint32_t{1} << width) - 1;
  return {~(Key{most} << shift), most, static_cast<std::uint16_t>(shift),
          static_cast<std::uint16_t>(node)};
}

int bits_needed(std::span<const Number> numbers) {
  int total = 0;
  for (const Number& number : numbers) total += least_width(number.range);
  return total;
}

// Each number gets what it needs. To put off the next change of layout, the rest is shared out in
// proportion to the widths, since a number that is large is the likeliest to grow.
void share_word(std::span<const Number> numbers, std::uint32_t node) {
  std::vector<int> widths;
  int spare = kKeyBits;
  for (const Number& number : numbers) spare -= widths.emplace_back(least_width(number.range));
  const auto claim = [&](std::size_t index) {
    const int needed = least_width(numbers[index].range);
    return widths[index] == Field::kMaxWidth ? 0.0
                                             : (needed + 1.0) / (widths[index] - needed + 0.5);
  };
  for (; spare > 0; --spare) {
    std::size_t best = 0;
    for (std::size_t index = 1; index < widths.size(); ++index) {
      if (claim(index) > claim(best)) best = index;
    }
    if (widths.empty() || widths[best] == Field::kMaxWidth) break;
    ++widths[best];
  }
  int shift = 0;
  for (std::size_t index = 0; index < widths.size(); ++index) {
    *numbers[index].field = Field::at(node, shift, widths[index]);
    shift += widths[index];
  }
}

}  // namespace plateau::engine
