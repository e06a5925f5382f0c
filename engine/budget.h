// The limits of one check, shared by everything that works on it.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

namespace plateau::engine {

enum class StopReason : std::uint8_t { None, Timeout, Memory, Signal };

// Thrown out of work that cannot finish within the budget.
struct OutOfBudget {};

class Budget {
 public:
  using MemoryCheck = std::function<bool(std::size_t extra_bytes)>;

  Budget() = default;
  explicit Budget(MemoryCheck has_room) : has_room_(std::move(has_room)) {}

  // The first reason stands. Safe to call from any thread and from a signal handler.
  void stop(StopReason reason) {
    StopReason none = StopReason::None;
    reason_.compare_exchange_strong(none, reason);
  }

  // For when memory has been freed.
  void lift_memory_stop() {
    StopReason memory = StopReason::Memory;
    reason_.compare_exchange_strong(memory, StopReason::None);
  }

  StopReason reason() const { return reason_.load(std::memory_order_relaxed); }
  bool stopped() const { return reason() != StopReason::None; }

  // Cheap enough for inner loops.
  void check() const {
    if (stopped()) throw OutOfBudget{};
  }

  // Called before a large allocation, which a watchdog would notice too late.
  void reserve(std::size_t extra_bytes) {
    if (has_room_ && !has_room_(extra_bytes)) stop(StopReason::Memory);
    check();
  }

 private:
  MemoryCheck has_room_;
  std::atomic<StopReason> reason_{StopReason::None};
};

}  // namespace plateau::engine
