// A hash from which the key can be had back, given its bits outside a fixed selection, the anchor.
//
// The anchor's bits are packed, mixed with a hash of the other bits, and permuted. So a key's hash
// stays the same when later keys come to use more bits.
#pragma once

#include <bit>
#include <cstdint>

#include "engine/concurrent/bits.h"
#include "engine/concurrent/key.h"

namespace plateau::engine {

__extension__ using WideWord = unsigned __int128;

// Modulo 2^64, by Newton's method.
constexpr std::uint64_t inverse_of(std::uint64_t odd) {
  std::uint64_t inverse = odd;
  while (inverse * odd != 1) inverse *= 2 - (inverse * odd);
  return inverse;
}

class KeyHash {
 public:
  KeyHash(Key anchor, std::uint64_t salt)
      : anchor_(anchor),
        salt_(salt),
        unused_(64 - std::popcount(anchor)),
        half_((width() + 1) / 2),
        top_(~std::uint64_t{0} << unused_) {}

  Key anchor() const { return anchor_; }
  std::uint64_t salt() const { return salt_; }
  // A hash has this many bits, at the top of its word; the others are 0.
  int width() const { return 64 - unused_; }
  int unused() const { return unused_; }

  std::uint64_t of(Key key) const {
    const std::uint64_t packed = gather_bits(key, anchor_) << unused_;
    return fold((packed ^ stirred(key & ~anchor_)) * kFactor) * kFactor;
  }

  Key key_of(std::uint64_t hash, Key other_bits) const {
    constexpr std::uint64_t kInverse = inverse_of(kFactor);
    const std::uint64_t packed = (fold(hash * kInverse) * kInverse) ^ stirred(other_bits);
    return scatter_bits(packed >> unused_, anchor_) | other_bits;
  }

 private:
  static constexpr std::uint64_t kFactor = 0xD6E8FEB86659FD93ULL;

  // Its own inverse.
  std::uint64_t fold(std::uint64_t word) const { return (word ^ (word >> half_)) & top_; }

  std::uint64_t stirred(Key other_bits) const {
    const WideWord product = WideWord{other_bits ^ salt_} * kFactor;
    return (static_cast<std::uint64_t>(product >> 64) ^ static_cast<std::uint64_t>(product)) & top_;
  }

  Key anchor_;
  std::uint64_t salt_;
  int unused_;
  int half_;
  std::uint64_t top_;
};

}  // namespace plateau::engine
