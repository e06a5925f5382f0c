#include "engine/steps/rows.h"

#include <bit>
#include <cstring>

namespace plateau::engine {
namespace {

// For each set of eight flags: the positions of those that are 1, and how many they are.
struct Selection {
  std::array<Row, 8> rows;
  std::size_t count;
};

constexpr std::array<Selection, 256> kSelections = [] {
  std::array<Selection, 256> selections{};
  for (unsigned set = 0; set < selections.size(); ++set) {
    for (Row row = 0; row < 8; ++row) {
      if ((set >> row & 1) != 0) selections[set].rows[selections[set].count++] = row;
    }
  }
  return selections;
}();

}  // namespace

// Eight rows at a time: the multiplication gathers the low bits of eight bytes in the top byte.
Rows rows_with(Flags& flags, std::size_t count, Row* storage) {
  static_assert(std::endian::native == std::endian::little);
  using EightRows [[gnu::vector_size(16)]] = Row;
  for (std::size_t row = count; row % 8 != 0; ++row) flags[row] = 0;
  Row* end = storage;
  EightRows first = {};
  for (std::size_t row = 0; row < count; row += 8, first += 8) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, &flags[row], sizeof bytes);
    const Selection& selection = kSelections[(bytes * 0x0102040810204080ULL) >> 56];
    const EightRows rows = std::bit_cast<EightRows>(selection.rows) + first;
    std::memcpy(end, &rows, sizeof rows);
    end += selection.count;
  }
  return {storage, end};
}

}  // namespace plateau::engine
