#include "checker/limits/watchdog.h"

#include <algorithm>
#include <new>
#include <optional>
#include <utility>

#include "support/system/resources.h"
#include "support/system/signals.h"
#include "support/system/threads.h"

namespace plateau::checker {

std::uint64_t default_memory_bytes() {
  return available_memory_bytes() / 5 * 4;
}

Watchdog::Watchdog(Allowance allowance)
    : allowance_(allowance), budget_([this](std::size_t extra) { return has_room(extra); }) {
  if (allowance.memory_bytes == 0) return;
  // Tests may run side by side, so it is for the one that was refused to stop its own budget.
  gate_.emplace([this](std::size_t extra) {
    if (!has_room(extra)) throw std::bad_alloc();
  });
  inspect();
  if (budget_.stopped()) return;
  std::optional<std::thread> thread = try_start_thread([this] { patrol(); });
  if (thread) {
    thread_ = std::move(*thread);
  } else {
    budget_.stop(engine::StopReason::Memory);  // There is no room for its stack.
  }
}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    dismissed_ = true;
  }
  wake_.notify_one();
  if (thread_.joinable()) thread_.join();
}

// The margin is for what is allocated between two inspections, and for the report.
bool Watchdog::has_room(std::uint64_t extra_bytes) const {
  const std::uint64_t limit = allowance_.memory_bytes;
  constexpr std::uint64_t kLeftToThePatrol = 64 << 10;
  if (limit == 0 || (extra_bytes > 0 && extra_bytes < kLeftToThePatrol)) return true;
  const std::uint64_t margin = std::min(limit / 4, 32'000'000 + limit / 25);
  return extra_bytes < limit && resident_bytes() + extra_bytes < limit - margin;
}

void Watchdog::inspect() {
  if (interrupted()) budget_.stop(engine::StopReason::Signal);
  if (clock_.seconds() >= allowance_.seconds) budget_.stop(engine::StopReason::Timeout);
  if (!has_room(0)) budget_.stop(engine::StopReason::Memory);
}

void Watchdog::patrol() {
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, std::chrono::milliseconds(5), [this] { return dismissed_; })) {
    inspect();
  }
}

}  // namespace plateau::checker
