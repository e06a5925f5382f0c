// The memory of a KeySet, in parts. While the set grows, the parts of the old table that have been
// read become those of the new one. So no second copy is held, and the system clears no page twice.
#pragma once

#include <cstddef>
#include <mutex>
#include <vector>

#include "engine/concurrent/line_format.h"
#include "support/containers/page_buffer.h"

namespace plateau::engine {

class PartPool {
 public:
  static constexpr std::size_t kPartLines = 8192;
  static constexpr std::size_t kPartBytes = kPartLines * sizeof(Line);

  // A part of empty lines, at a multiple of its size. Both take a lock.
  Line* take();
  void give_back(Line* part);

 private:
  std::mutex mutex_;
  std::vector<PageBuffer> chunks_;
  std::vector<Line*> unused_;  // The last is taken first, so untouched ones stay so.
  std::size_t parts_ = 0;
};

}  // namespace plateau::engine
