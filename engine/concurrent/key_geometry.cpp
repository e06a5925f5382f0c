#include "engine/concurrent/key_geometry.h"

#include <algorithm>
#include <bit>

namespace plateau::engine {
namespace {

// In fuller tables, too many keys meet a full line.
constexpr std::size_t kPercentFull = 80;

std::size_t lines_for(std::size_t capacity, unsigned slots) {
  constexpr std::size_t kFewest = 16;  // They imply enough bits for any key to fit.
  constexpr std::size_t kBlock = KeyGeometry::kBlockLines;
  const std::size_t per_hundred = slots * kPercentFull;
  const std::size_t lines = std::max(kFewest, ((capacity * 100) + per_hundred - 1) / per_hundred);
  return lines < kBlock ? std::bit_ceil(lines) : (lines + kBlock - 1) / kBlock * kBlock;
}

}  // namespace

KeyGeometry::KeyGeometry(const KeyHash& hash, Key used, std::size_t capacity) : hash_(hash) {
  const Key outside = ~(hash.anchor() | kKeyMark);
  for (unsigned slots = LineFormat::kMostSlots; format_.slots() == 0; --slots) {
    lines_ = lines_for(capacity, slots);
    const int implied = static_cast<int>(std::bit_width(lines_)) - 1;
    kept_bits_ = std::max(LineFormat::kTagBits, hash.width() - implied);
    const int spare =
        LineFormat::widest_entry(slots) - kept_bits_ - std::popcount(used & outside) - kPassBits;
    if (spare < 0) continue;
    format_ = LineFormat(slots);
    extras_ = with_next_bits((used & outside) | hash.anchor(), spare, outside) & outside;
  }
  block_mask_ = std::min(lines_, kBlockLines) - 1;
  kept_mask_ = (std::uint64_t{1} << kept_bits_) - 1;
  pass_shift_ = kept_bits_ + std::popcount(extras_);
  one_pass_ = std::uint64_t{1} << pass_shift_;
}

std::size_t KeyGeometry::capacity() const {
  return lines_ * format_.slots() * kPercentFull / 100;
}

}  // namespace plateau::engine
