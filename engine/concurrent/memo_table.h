// A growing map from 64-bit keys to 32-bit values, for caches that are read far more than written.
//
// Readers take no lock and write nothing. Writers take the table's own lock. A full table is
// copied and the old one kept, because a reader may still be in it; such a reader at worst misses a
// new entry and finds it under the lock. Entries never change. The key 0 is reserved.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

namespace plateau::engine {

class MemoTable {
  struct Entry {
    std::atomic<std::uint64_t> key{0};
    std::uint32_t value = 0;
  };

  static std::size_t home(std::uint64_t key, int shift) {
    return (key * 0x9E3779B97F4A7C15ULL) >> shift;
  }

 public:
  static constexpr std::uint32_t kMissing = UINT32_MAX;

  // Ids are below 2^31, which leaves the top bit to make the key nonzero.
  static std::uint64_t pair(std::uint32_t first, std::uint32_t second) {
    return (std::uint64_t{1} << 63) | (std::uint64_t{first} << 32) | second;
  }

  MemoTable() { clear(); }

  std::uint32_t find(std::uint64_t key) const {
    const Generation* table = current_.load(std::memory_order_acquire);
    for (std::size_t index = home(key, table->shift);; index = (index + 1) & table->mask) {
      const Entry& entry = table->entries[index];
      const std::uint64_t seen = entry.key.load(std::memory_order_acquire);
      if (seen == key) [[likely]] {
        return entry.value;
      }
      if (seen == 0) return kMissing;
    }
  }

  // For inner loops: tries only the likeliest place of a key. Valid until old tables are freed.
  class Shortcut {
   public:
    template <class Otherwise>
    [[gnu::always_inline]] std::uint32_t find(std::uint64_t key, Otherwise&& otherwise) const {
      const Entry& entry = entries_[home(key, shift_)];
      if (entry.key.load(std::memory_order_acquire) == key) [[likely]] {
        return entry.value;
      }
      return otherwise();
    }

   private:
    friend class MemoTable;

    const Entry* entries_;
    int shift_;
  };

  Shortcut shortcut() const {
    const Generation* table = current_.load(std::memory_order_acquire);
    Shortcut result;
    result.entries_ = table->entries.data();
    result.shift_ = table->shift;
    return result;
  }

  // `make` runs under the lock, once for each key.
  template <class Make>
  std::uint32_t intern(std::uint64_t key, Make&& make) {
    std::uint32_t value = find(key);
    if (value != kMissing) [[likely]] {
      return value;
    }
    const std::lock_guard lock(mutex_);
    value = find(key);
    if (value == kMissing) {
      value = make();
      add(key, value);
    }
    return value;
  }

  // The first value stored for a key stands, and is returned.
  std::uint32_t store(std::uint64_t key, std::uint32_t value) {
    return intern(key, [value] { return value; });
  }

  // These must not run beside any other use.
  std::size_t size() const { return size_; }
  void clear();
  void free_old_tables() { generations_.erase(generations_.begin(), generations_.end() - 1); }

 private:
  struct Generation {
    explicit Generation(int bits);

    void put(std::uint64_t key, std::uint32_t value);

    int shift;
    std::size_t mask;
    std::vector<Entry> entries;
  };

  void add(std::uint64_t key, std::uint32_t value);

  std::atomic<Generation*> current_{nullptr};
  // What writers change stays off the cache line that readers use.
  alignas(64) std::mutex mutex_;
  std::size_t size_ = 0;
  std::vector<std::unique_ptr<Generation>> generations_;
};

}  // namespace plateau::engine
