// The set of visited states: lock-free, exact, eight bytes an entry.
//
// Open addressing that walks a cache line at a time, after Laarman, van de Pol and Weber, "Boosting
// multi-core reachability performance with shared hash tables" (FMCAD 2010). An entry is the key
// itself. A slot changes once, from empty to a key, and nothing is published through it, so relaxed
// atomics are enough: threads that insert one key all try the first empty slot of the same probe
// sequence, and only one wins it.
//
// The set does not count its keys, which would be a shared counter. Its owner keeps it below
// capacity(), and grows it while nobody inserts. Buckets are in hash order, so growth is a
// sequential copy that frees the old table while it fills the new one.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "support/containers/page_buffer.h"

namespace plateau::engine {

// A compressed global state. Its top bit is set, so 0 is never one.
using Key = std::uint64_t;
constexpr int kKeyBits = 63;
constexpr Key kKeyMark = Key{1} << kKeyBits;

// Copies slots without their gaps, and without a branch. There must be room for them all.
inline std::size_t copy_keys(std::span<const Key> slots, Key* keys) {
  std::size_t count = 0;
#pragma GCC unroll 4
  for (const Key key : slots) {
    keys[count] = key;
    count += key >> kKeyBits;
  }
  return count;
}

inline void copy_keys(std::span<const Key> slots, std::vector<Key>& keys) {
  keys.resize(slots.size());
  keys.resize(copy_keys(slots, keys.data()));
}

class KeySet {
 public:
  // Sets that feed one another need different salts: keys that arrive in the order of a set's own
  // hash pile up in one run of buckets.
  explicit KeySet(std::size_t capacity, std::uint64_t salt = 0);

  std::uint64_t salt() const { return salt_; }

  static std::size_t bytes_for(std::size_t capacity);
  std::size_t capacity() const;

  void prefetch(Key key) const { __builtin_prefetch(slots_ + home(key), 1); }

  // The larger the batch, the faster for each key, because buckets are fetched side by side.
  // Moves the keys that were new to the front of the batch, and returns how many they are.
  std::size_t insert(std::span<Key> batch);

  bool contains(Key key) const {
    for (std::size_t bucket = home(key);; bucket = after(bucket)) {
      const Scan scan = read_portably(slots_ + bucket, key);
      if (scan.found || scan.first_empty < kBucketSlots) return scan.found;
    }
  }

  // Where among slots() the key is. Not while anybody inserts.
  std::optional<std::size_t> position(Key key) const {
    for (std::size_t bucket = home(key);; bucket = after(bucket)) {
      std::size_t place = 0;
      for (std::size_t slot = 0; slot < kBucketSlots; ++slot)
        place += slots_[bucket + slot] == key ? slot + 1 : 0;
      if (place != 0) return bucket + place - 1;
      if (slots_[bucket + kBucketSlots - 1] == 0) return std::nullopt;
    }
  }

  // Every slot; empty ones hold 0. Not while anybody inserts.
  std::span<const Key> slots() const { return {slots_, bucket_count_ * kBucketSlots}; }

  // The set in parts that threads can take apart side by side.
  std::size_t part_count() const;

  // Calls take(span<const Key>) with the keys of a part, from kSlots slots at a time, and then
  // gives up the part's memory.
  template <std::size_t kSlots, class Take>
  void drain_part(std::size_t index, Take&& take) {
    std::array<Key, kSlots> keys;
    for (std::span<const Key> rest = part(index); !rest.empty();) {
      const std::span<const Key> slots = rest.first(std::min(rest.size(), kSlots));
      rest = rest.subspan(slots.size());
      take(std::span<const Key>(keys.data(), copy_keys(slots, keys.data())));
    }
    discard_part(index);
  }

  // Moves the keys of one part into its own stretch of a new, larger set with the same salt.
  // Returns the few that belong outside it, which the caller inserts once all parts are moved.
  [[nodiscard]] std::vector<Key> move_part(std::size_t index, KeySet& larger);

 private:
  __extension__ using Wide = unsigned __int128;

  static constexpr std::size_t kBucketSlots = 8;

  struct Scan {
    bool found;
    std::size_t first_empty;
  };

  static std::size_t buckets_for(std::size_t capacity);
  std::span<const Key> part(std::size_t index) const;
  void discard_part(std::size_t index);

  // Keys are packed small numbers; two rounds of multiplication spread them over the high bits.
  std::size_t home(Key key) const {
    std::uint64_t hash = (key ^ (key >> 32) ^ salt_) * 0xD6E8FEB86659FD93ULL;
    hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93ULL;
    return static_cast<std::size_t>((Wide{hash} * bucket_count_) >> 64) * kBucketSlots;
  }

  std::size_t after(std::size_t bucket) const {
    const std::size_t next = bucket + kBucketSlots;
    return next == bucket_count_ * kBucketSlots ? 0 : next;
  }

  // Reads the whole line without a branch: where in it a key sits cannot be predicted.
  static Scan read_portably(Key* bucket, Key key) {
    bool found = false;
    std::uint64_t filled = 0;
#pragma GCC unroll 8
    for (std::size_t slot = 0; slot < kBucketSlots; ++slot) {
      const Key seen = std::atomic_ref(bucket[slot]).load(std::memory_order_relaxed);
      found |= seen == key;
      filled |= (seen >> kKeyBits) << slot;
    }
    return {found, static_cast<std::size_t>(__builtin_ctzll(~filled))};
  }

  static Scan read_with_avx2(Key* bucket, Key key);
  std::size_t insert_with_avx2(std::span<Key> batch);
  template <Scan (*Read)(Key*, Key)>
  std::size_t insert_all(std::span<Key> batch);

  std::uint64_t salt_;
  std::size_t bucket_count_;
  PageBuffer memory_;
  Key* slots_;
};

}  // namespace plateau::engine
