// One cache line of a KeySet: up to fifteen entries of any one width, which are only ever added.
//
// Byte 0 counts the entries and has a lock bit. Then come their low bytes, the tags, so that one
// vector comparison finds the slot to look at; and then their other bits, packed. A writer locks
// the line, fills the next slot and releases the new count. A reader takes no lock: it acquires the
// count, and ignores whatever it sees of later slots.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <cstring>

#include "engine/concurrent/wide_loads.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace plateau::engine {

struct alignas(64) Line {
  std::array<std::uint8_t, 64> bytes;
};

// Slots are numbered from 1.
class LineFormat {
 public:
  static constexpr unsigned kMostSlots = 15;
  static constexpr int kTagBits = 8;

  static int widest_entry(unsigned slots) { return std::min(63, static_cast<int>(504 / slots)); }

  LineFormat() = default;
  explicit LineFormat(unsigned slots) : slots_(slots) {
    const auto rest_bits = static_cast<unsigned>(widest_entry(slots) - kTagBits);
    rest_mask_ = (std::uint64_t{1} << rest_bits) - 1;
    for (unsigned slot = 1; slot <= slots; ++slot) {
      const unsigned bit = (8 * (slots + 1)) + ((slot - 1) * rest_bits);
      offsets_[slot] = static_cast<std::uint8_t>(std::min(bit / 8, 56U));
      shifts_[slot] = static_cast<std::uint8_t>(bit - (8 * offsets_[slot]));
    }
  }

  unsigned slots() const { return slots_; }

  static unsigned count(Line& line) {
    return std::atomic_ref(line.bytes[0]).load(std::memory_order_acquire) & kMostSlots;
  }

  std::uint64_t entry(Line& line, unsigned slot) const {
    return line.bytes[slot] | rest(line, slot) << kTagBits;
  }

  // The slot among the first `count` that has the entry, or 0. It seldom branches.
  [[gnu::always_inline]] unsigned find(Line& line, unsigned count, std::uint64_t entry) const {
    unsigned matches = slots_tagged(line, static_cast<std::uint8_t>(entry)) & ((2U << count) - 2);
    for (;;) {
      const unsigned slot = __builtin_ctz(matches | 1U << 16) & kMostSlots;
      const unsigned differs = -static_cast<unsigned>(rest(line, slot) != entry >> kTagBits);
      matches &= (matches - 1) & differs;
      if (matches == 0) [[likely]] {
        return slot & ~differs;
      }
    }
  }

  // Fails if the line no longer has `count` entries, or is about to get another.
  bool try_add(Line& line, unsigned count, std::uint64_t entry) const {
    constexpr unsigned kLocked = 128;
    auto seen = static_cast<std::uint8_t>(count);
    if (!std::atomic_ref(line.bytes[0])
             .compare_exchange_strong(seen, static_cast<std::uint8_t>(count | kLocked),
                                      std::memory_order_acquire)) {
      return false;
    }
    add(line, count, entry);
    return true;
  }

  // For the only writer of the line.
  void add(Line& line, unsigned count, std::uint64_t entry) const {
    const unsigned slot = count + 1;
    const unsigned offset = offsets_[slot];
    store(line, offset, load(line, offset) | (entry >> kTagBits) << shifts_[slot]);
    std::atomic_ref(line.bytes[slot])
        .store(static_cast<std::uint8_t>(entry), std::memory_order_relaxed);
    std::atomic_ref(line.bytes[0])
        .store(static_cast<std::uint8_t>(slot), std::memory_order_release);
  }

 private:
  static_assert(std::endian::native == std::endian::little);

  static std::uint64_t load(Line& line, unsigned offset) {
    std::uint64_t word = 0;
#ifdef PLATEAU_AVOIDS_WIDE_LOADS
    for (unsigned byte = 8; byte-- > 0;)
      word = word << 8 | std::atomic_ref(line.bytes[offset + byte]).load(std::memory_order_relaxed);
#else
    std::memcpy(&word, &line.bytes[offset], sizeof word);
#endif
    return word;
  }

  static void store(Line& line, unsigned offset, std::uint64_t word) {
#ifdef PLATEAU_AVOIDS_WIDE_LOADS
    for (unsigned byte = 0; byte < 8; ++byte, word >>= 8) {
      std::atomic_ref(line.bytes[offset + byte])
          .store(static_cast<std::uint8_t>(word), std::memory_order_relaxed);
    }
#else
    std::memcpy(&line.bytes[offset], &word, sizeof word);
#endif
  }

  // A bit for each of the first sixteen bytes.
  static unsigned slots_tagged(Line& line, std::uint8_t tag) {
#if defined(__SSE2__) && !defined(PLATEAU_AVOIDS_WIDE_LOADS)
    const __m128i tags = _mm_load_si128(reinterpret_cast<const __m128i*>(&line));
    const __m128i wanted = _mm_set1_epi32(static_cast<int>(tag * 0x01010101U));
    return _mm_movemask_epi8(_mm_cmpeq_epi8(tags, wanted));
#else
    constexpr std::uint64_t kOnes = 0x0101010101010101ULL;
    const auto equal_bytes = [&](unsigned offset) {
      const std::uint64_t difference = load(line, offset) ^ (tag * kOnes);
      const std::uint64_t nonzero = ((difference & 127 * kOnes) + 127 * kOnes) | difference;
      return static_cast<unsigned>(((~nonzero >> 7 & kOnes) * 0x0102040810204080ULL) >> 56);
    };
    return equal_bytes(0) | equal_bytes(8) << 8;
#endif
  }

  std::uint64_t rest(Line& line, unsigned slot) const {
    return load(line, offsets_[slot]) >> shifts_[slot] & rest_mask_;
  }

  unsigned slots_ = 0;
  std::uint64_t rest_mask_ = 0;
  std::array<std::uint8_t, kMostSlots + 1> offsets_{};  // Of the word that holds a slot's rest.
  std::array<std::uint8_t, kMostSlots + 1> shifts_{};
};

}  // namespace plateau::engine
