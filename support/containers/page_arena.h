// Hands out zeroed memory for good, on huge pages once there is much. Safe for many threads.
#pragma once

#include <cstddef>
#include <mutex>
#include <vector>

#include "support/containers/page_buffer.h"

namespace plateau {

class PageArena {
 public:
  // As aligned as the sizes of all earlier blocks allow.
  void* take(std::size_t bytes);

 private:
  std::mutex mutex_;
  char* next_ = nullptr;
  std::size_t room_ = 0;
  std::size_t taken_ = 0;
  std::size_t unclaimed_ = 0;  // Handed out since the MemoryGate was last asked.
  std::vector<PageBuffer> buffers_;
};

}  // namespace plateau
