// Lets a table ask before it takes much memory at a stroke, which a watchdog would notice too late.
// Memory is limited for the whole process, so the gate is the process's too.
#pragma once

#include <cstddef>
#include <functional>

namespace plateau {

// While it lives, and no later one does, it is asked about every large claim.
class MemoryGate {
 public:
  // Given the bytes of all open claims. It refuses by throwing.
  using Keeper = std::function<void(std::size_t bytes)>;

  explicit MemoryGate(Keeper keeper);
  MemoryGate(const MemoryGate&) = delete;
  MemoryGate& operator=(const MemoryGate&) = delete;
  ~MemoryGate();

 private:
  Keeper keeper_;
};

// Held until the memory has been written, and so shows as resident.
class MemoryClaim {
 public:
  explicit MemoryClaim(std::size_t bytes);
  MemoryClaim(const MemoryClaim&) = delete;
  MemoryClaim& operator=(const MemoryClaim&) = delete;
  ~MemoryClaim();

 private:
  std::size_t bytes_ = 0;
};

}  // namespace plateau
