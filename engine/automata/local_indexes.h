// The index that a machine has given to each of the model's local states.
//
// Ids are mostly dense and each belongs to one machine, so an array by id holds the owner and the
// index. Neighbouring ids are met together, which a hash table would not profit by.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <mutex>
#include <thread>
#include <vector>

#include "engine/cell.h"
#include "engine/concurrent/memo_table.h"
#include "engine/model.h"

namespace plateau::engine {

class LocalIndexes {
 public:
  // `make` runs once for each machine and id, and answers with an index other than 0.
  template <class Make>
  LocalIndex intern(Slot machine, LocalId id, const Make& make) {
    if (id < kDenseIds) {
      const std::atomic_ref entry(entry_of(id));
      const std::uint64_t owned = std::uint64_t{machine + 1U} << 32;
      std::uint64_t seen = entry.load(std::memory_order_acquire);
      if (seen == 0 && entry.compare_exchange_strong(seen, owned)) {
        try {
          const LocalIndex index = make();
          entry.store(owned | index, std::memory_order_release);
          return index;
        } catch (...) {
          entry.store(kNobodys);
          throw;
        }
      }
      for (; seen == owned; seen = entry.load(std::memory_order_acquire)) std::this_thread::yield();
      if (seen >> 32 == owned >> 32) return static_cast<LocalIndex>(seen);
    }
    return others_.intern(MemoTable::pair(machine, id), make);
  }

  void prefetch(LocalId id) {
    if (id < kDenseIds) __builtin_prefetch(&entry_of(id));
  }

  // Not beside any other use.
  void free_old_tables() { others_.free_old_tables(); }

 private:
  static constexpr LocalId kDenseIds = 1 << 29;
  static constexpr LocalId kFirstSegment = 256;
  static constexpr std::uint64_t kNobodys = UINT64_MAX;

  // Each segment is twice as long as the one before.
  std::uint64_t& entry_of(LocalId id) {
    const std::uint32_t length = std::bit_floor(id + kFirstSegment);
    std::atomic<std::uint64_t*>& segment = segments_[std::countr_zero(length)];
    if (segment.load(std::memory_order_acquire) == nullptr) {
      const std::lock_guard lock(mutex_);
      if (segment.load(std::memory_order_relaxed) == nullptr) {
        void* const zeroed = memory_.emplace_back(length * sizeof(std::uint64_t)).data();
        segment.store(static_cast<std::uint64_t*>(zeroed), std::memory_order_release);
      }
    }
    return segment.load(std::memory_order_acquire)[id + kFirstSegment - length];
  }

  std::array<std::atomic<std::uint64_t*>, 32> segments_{};
  std::mutex mutex_;
  std::vector<PageBuffer> memory_;
  MemoTable others_;
};

}  // namespace plateau::engine
