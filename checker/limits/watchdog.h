// A budget, and the thread that stops it when time or memory runs out or a signal comes.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <limits>
#include <mutex>
#include <optional>
#include <thread>

#include "engine/budget.h"
#include "support/system/memory_gate.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {

struct Allowance {
  double seconds = std::numeric_limits<double>::infinity();
  std::uint64_t memory_bytes = 0;  // Resident, for the whole process. With 0, nothing is watched.
};

// What a process may take if it is given no --memory.
std::uint64_t default_memory_bytes();

class Watchdog {
 public:
  // If nothing is left of the allowance, the budget is stopped from the start.
  explicit Watchdog(Allowance allowance);
  ~Watchdog();

  engine::Budget& budget() { return budget_; }

 private:
  bool has_room(std::uint64_t extra_bytes) const;
  void inspect();
  void patrol();

  Allowance allowance_;
  Stopwatch clock_;
  engine::Budget budget_;
  std::optional<MemoryGate> gate_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool dismissed_ = false;
  std::thread thread_;
};

}  // namespace plateau::checker
