// Where in a KeySet of some size a key goes, and what of it must be written there.
//
// The top of its hash picks its home line, and so is not stored. Its entry is the rest of the hash,
// then the bits that keys use outside the hash's anchor, then the number of full lines that it has
// passed. Those lie in the home's block, a stride apart that the entry tells.
#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/concurrent/key_hash.h"
#include "engine/concurrent/line_format.h"

namespace plateau::engine {

class KeyGeometry {
 public:
  static constexpr std::size_t kBlockLines = 256;

  // The smallest for that many keys with no other bits than `used`.
  KeyGeometry(const KeyHash& hash, Key used, std::size_t capacity);

  const KeyHash& hash() const { return hash_; }
  const LineFormat& format() const { return format_; }
  std::size_t lines() const { return lines_; }
  std::size_t block_lines() const { return block_mask_ + 1; }
  std::size_t capacity() const;
  // The bits outside the anchor that an entry has room for.
  Key extras() const { return extras_; }
  bool can_hold(Key bits) const { return (bits & ~(hash_.anchor() | extras_ | kKeyMark)) == 0; }

  std::size_t home(std::uint64_t hash) const {
    return static_cast<std::size_t>((WideWord{hash} * lines_) >> 64);
  }
  std::uint64_t first_entry(std::uint64_t hash, std::uint64_t extra) const {
    return (hash >> hash_.unused() & kept_mask_) | extra << kept_bits_;
  }

  // For a key that has met a full line. A block's address is a multiple of its size.
  Line* next_line(Line* line, std::uint64_t entry) const {
    const std::size_t place = reinterpret_cast<std::uintptr_t>(line) / sizeof(Line);
    return line - (place & block_mask_) + ((place + stride(entry)) & block_mask_);
  }
  std::uint64_t next_entry(std::uint64_t entry) const { return entry + one_pass_; }
  bool has_passed_too_many(std::uint64_t entry) const { return entry >= one_pass_ << kPassBits; }

  // The way back from an entry. Homes and lines are counted within their block.
  std::size_t home_in_block(std::size_t line, std::uint64_t entry) const {
    return (line - ((entry >> pass_shift_) * stride(entry))) & block_mask_;
  }
  // The least hash of a home, moved down to bit 0.
  std::uint64_t start_of(std::size_t home) const {
    return static_cast<std::uint64_t>(((WideWord{home} << hash_.width()) + lines_ - 1) / lines_);
  }
  std::uint64_t hash_in(std::uint64_t entry, std::uint64_t start) const {
    return (start + ((entry - start) & kept_mask_)) << hash_.unused();
  }
  std::uint64_t extra_in(std::uint64_t entry) const {
    return (entry & (one_pass_ - 1)) >> kept_bits_;
  }
  Key key_of(std::uint64_t hash, std::uint64_t extra) const {
    return hash_.key_of(hash, scatter_bits(extra, extras_) | kKeyMark);
  }

 private:
  static constexpr int kPassBits = 4;

  static std::size_t stride(std::uint64_t entry) { return (entry & 30) + 1; }

  KeyHash hash_;
  LineFormat format_;
  Key extras_ = 0;
  std::size_t lines_ = 0;
  std::size_t block_mask_ = 0;
  int kept_bits_ = 0;  // Of the hash.
  int pass_shift_ = 0;
  std::uint64_t kept_mask_ = 0;
  std::uint64_t one_pass_ = 0;
};

}  // namespace plateau::engine
