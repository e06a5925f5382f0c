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
#include <span>
#include <thread>
#include <vector>

#include "engine/cell.h"
#include "engine/concurrent/memo_table.h"
#include "engine/model.h"

namespace plateau::engine {

class LocalIndexes {
 public:
  static constexpr std::size_t kMostAtOnce = 64;

  // `make` runs once for each machine and id, and answers with an index other than 0.
  template <class Make>
  LocalIndex intern(Slot machine, LocalId id, const Make& make) {
    if (id < kDenseIds) {
      const std::atomic_ref entry(entry_of(id));
      const std::uint64_t owned = std::uint64_t{machine + 1U} << 32;
      std::uint64_t seen = entry.load(std::memory_order_acquire);
      if (seen == 0 && entry.compare_exchange_strong(seen, owned)) {
        return fill({&id, 1}, owned, [&](std::span<const LocalId> /*one*/) { return make(); });
      }
      for (; seen == owned; seen = entry.load(std::memory_order_acquire)) std::this_thread::yield();
      if (seen >> 32 == owned >> 32) return static_cast<LocalIndex>(seen);
    }
    return others_.intern(MemoTable::pair(machine, id), make);
  }

  // The same for up to kMostAtOnce. `make` is given some new ids, and answers with the index of the
  // first; the others follow it.
  template <class Make>
  void intern_all(Slot machine, std::span<const LocalId> ids, LocalIndex* indexes,
                  const Make& make) {
    const std::uint64_t owned = std::uint64_t{machine + 1U} << 32;
    std::array<std::uint64_t*, kMostAtOnce> entries;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      entries[i] = ids[i] < kDenseIds ? &entry_of(ids[i]) : nullptr;
      if (entries[i] != nullptr) __builtin_prefetch(entries[i]);
    }
    std::array<LocalId, kMostAtOnce> room;
    std::size_t count = 0;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (entries[i] == nullptr) continue;
      const std::atomic_ref entry(*entries[i]);
      std::uint64_t seen = entry.load(std::memory_order_relaxed);
      if (seen == 0 && entry.compare_exchange_strong(seen, owned)) room[count++] = ids[i];
    }
    if (count != 0) fill({room.data(), count}, owned, make);
    // Only now, with nothing claimed, is it safe to wait for others.
    for (std::size_t i = 0; i < ids.size(); ++i) {
      indexes[i] = intern(machine, ids[i], [&] { return make(ids.subspan(i, 1)); });
    }
  }

  // Not beside any other use.
  void free_old_tables() { others_.free_old_tables(); }

 private:
  static constexpr LocalId kDenseIds = 1 << 29;
  static constexpr LocalId kFirstSegment = 256;
  static constexpr std::uint64_t kNobodys = UINT64_MAX;

  template <class Make>
  LocalIndex fill(std::span<const LocalId> claimed, std::uint64_t owned, const Make& make) {
    try {
      const LocalIndex first = make(claimed);
      for (LocalIndex index = first; const LocalId id : claimed) {
        std::atomic_ref(entry_of(id)).store(owned | index++, std::memory_order_release);
      }
      return first;
    } catch (...) {
      for (const LocalId id : claimed) std::atomic_ref(entry_of(id)).store(kNobodys);
      throw;
    }
  }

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
