// The first two queues that are made from a queue by a send, and by a message put before it.
//
// Where queues are many, most have no more, and are seldom met. Kept by the queue's index, these
// take less room than entries of hash tables, and lie next to those that are needed with them.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <thread>

#include "engine/cell.h"
#include "engine/concurrent/memo_table.h"
#include "engine/model.h"

namespace plateau::engine {

// All zero at first. Safe for many threads. An answer of MemoTable::kMissing sends the caller to
// its tables.
class QueueLinks {
 public:
  QueueIndex find_send(MessageId message) {
    for (std::uint64_t& link : sends_) {
      const std::uint64_t seen = std::atomic_ref(link).load(std::memory_order_acquire);
      if (is_for(message, seen)) return static_cast<QueueIndex>(seen);
    }
    return MemoTable::kMissing;
  }

  bool is_full_of_sends() {
    return std::atomic_ref(sends_.back()).load(std::memory_order_relaxed) != 0;
  }

  // False if there is no room.
  bool store_send(MessageId message, QueueIndex result) {
    for (std::uint64_t& link : sends_) {
      std::uint64_t seen = std::atomic_ref(link).load(std::memory_order_relaxed);
      if (seen == 0 &&
          std::atomic_ref(link).compare_exchange_strong(seen, MemoTable::pair(message, result))) {
        return true;
      }
      if (is_for(message, seen)) return true;
    }
    return false;
  }

  // `make` runs once for each longer queue that there is room for.
  template <class IsWanted, class Make>
  QueueIndex intern_longer(const IsWanted& is_wanted, const Make& make) {
    for (QueueIndex& plain : longer_) {
      const std::atomic_ref link(plain);
      QueueIndex seen = link.load(std::memory_order_acquire);
      for (; seen == 0 || seen == kBeingMade; seen = link.load(std::memory_order_acquire)) {
        if (seen == 0 && link.compare_exchange_strong(seen, kBeingMade)) return fill(link, make);
        std::this_thread::yield();
      }
      if (is_wanted(seen)) return seen;
    }
    return MemoTable::kMissing;
  }

 private:
  static constexpr QueueIndex kBeingMade = UINT32_MAX;

  static bool is_for(MessageId message, std::uint64_t send) {
    return send >> 32 == MemoTable::pair(message, 0) >> 32;
  }

  template <class Make>
  static QueueIndex fill(std::atomic_ref<QueueIndex> link, const Make& make) {
    try {
      const QueueIndex made = make();
      link.store(made, std::memory_order_release);
      return made;
    } catch (...) {
      link.store(0, std::memory_order_relaxed);
      throw;
    }
  }

  std::array<std::uint64_t, 2> sends_;  // MemoTable::pair(message, result).
  std::array<QueueIndex, 2> longer_;
};

}  // namespace plateau::engine
