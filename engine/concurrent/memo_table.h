// A growing map from 64-bit keys to 32-bit values, for caches that are read far more than written.
//
// Readers take no lock and write nothing. A writer locks only the stripe of its key, so that a
// value is made once, and claims a slot by compare-and-swap. When a stripe has used up its share
// of the room, the table is sealed, and all writers that come by help to copy it to a larger one.
// The old one is kept, because a reader may still be in it; such a reader at worst misses a new
// entry and finds it under the lock. Entries never change. The keys 0 and 2 are reserved.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "support/containers/page_buffer.h"
#include "support/system/memory_gate.h"

namespace plateau::engine {

class MemoTable {
  struct Entry {
    std::atomic_ref<std::uint64_t> key() { return std::atomic_ref(plain_key); }

    std::uint64_t plain_key;
    std::uint32_t value;
  };

  static std::uint64_t spread(std::uint64_t key) { return key * 0x9E3779B97F4A7C15ULL; }

  // Even, so that the first two places of a key share a cache line.
  static std::size_t home(std::uint64_t key, int shift) {
    return spread(key) >> shift & ~std::size_t{1};
  }

 public:
  static constexpr std::uint32_t kMissing = UINT32_MAX;

  // Ids are below 2^31, which leaves the top bit to keep the key from the reserved ones.
  static std::uint64_t pair(std::uint32_t first, std::uint32_t second) {
    return (std::uint64_t{1} << 63) | (std::uint64_t{first} << 32) | second;
  }

  MemoTable() { clear(); }

  std::uint32_t find(std::uint64_t key) const {
    return current_.load(std::memory_order_acquire)->find(key);
  }

  // For inner loops: tries only the two likeliest places of a key. Valid until old tables are
  // freed.
  class Shortcut {
   public:
    Shortcut(Entry* entries, int shift) : entries_(entries), shift_(shift) {}

    template <class Otherwise>
    [[gnu::always_inline]] std::uint32_t find(std::uint64_t key, Otherwise&& otherwise) const {
      Entry* const pair = entries_ + home(key, shift_);
      Entry& entry = pair[pair[1].key().load(std::memory_order_relaxed) == key];
      if (entry.key().load(std::memory_order_acquire) == key) [[likely]] {
        return entry.value;
      }
      return otherwise();
    }

    // Whether the table is too large for a cache, and so worth a burst of prefetches.
    bool is_large() const { return shift_ < 64 - 15; }
    void prefetch(std::uint64_t key) const { __builtin_prefetch(entries_ + home(key, shift_)); }

   private:
    Entry* entries_;
    int shift_;
  };

  Shortcut shortcut() const {
    const Generation* table = current_.load(std::memory_order_acquire);
    return {table->entries, table->shift};
  }

  // `make` runs once for each key, perhaps beside that of another key. It must not use this table.
  template <class Make>
  std::uint32_t intern(std::uint64_t key, Make&& make) {
    std::uint32_t value = find(key);
    if (value != kMissing) [[likely]] {
      return value;
    }
    const Turn turn = take_turn(key);
    value = turn.table.find(key);
    if (value == kMissing) {
      value = make();
      turn.table.put(key, value);
      ++turn.stripe.added;
    }
    return value;
  }

  // The first value stored for a key stands, and is returned.
  std::uint32_t store(std::uint64_t key, std::uint32_t value) {
    return intern(key, [value] { return value; });
  }

  // These must not run beside any other use.
  std::size_t size() const { return current_.load(std::memory_order_relaxed)->size(); }
  void clear();
  void free_old_tables() { old_.clear(); }

 private:
  struct alignas(64) Stripe {
    bool try_lock();

    std::atomic<bool> locked = false;
    std::size_t added = 0;
  };

  struct Generation {
    explicit Generation(int bits);

    std::uint32_t find(std::uint64_t key) const {
      std::size_t index = home(key, shift);
      index += entries[index + 1].key().load(std::memory_order_relaxed) == key;
      for (;; index = (index + 1) & mask) {
        const std::uint64_t seen = entries[index].key().load(std::memory_order_acquire);
        if (seen == key) [[likely]] {
          return entries[index].value;
        }
        if (seen == 0) return kMissing;
      }
    }

    void put(std::uint64_t key, std::uint32_t value) const;
    std::size_t size() const;

    int shift;
    std::size_t mask;
    PageBuffer memory;
    Entry* entries;
    std::vector<Stripe> stripes;
    std::size_t inherited = 0;
    std::size_t share = 0;  // Of the room, for each stripe.

    alignas(64) std::atomic<bool> is_growing = false;
    std::atomic<Generation*> next = nullptr;  // Set once every stripe is locked for good.
    std::atomic<std::size_t> parts_taken = 0;
    std::atomic<std::size_t> parts_copied = 0;
    std::optional<MemoryClaim> claim;  // For the next, while that is being filled.
  };

  // Holds the lock of a stripe that has room.
  struct Turn {
    ~Turn() { stripe.locked.store(false, std::memory_order_release); }

    Generation& table;
    Stripe& stripe;
  };

  Turn take_turn(std::uint64_t key);
  void seal(Generation& full);
  void help_to_copy(Generation& full);

  std::atomic<Generation*> current_{nullptr};
  std::unique_ptr<Generation> newest_;
  std::vector<std::unique_ptr<Generation>> old_;
};

}  // namespace plateau::engine
