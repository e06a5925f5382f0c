// Bounds the memory of the values that a thread's cache keeps alive. They share their parts with
// each other and with states, so it goes by how much the values of the whole thread have grown.
#pragma once

#include <algorithm>
#include <cstdint>

#include "frontend/value/value.h"

namespace plateau::frontend {

class HeldValues {
 public:
  // Before the cache takes one more.
  template <typename LetGo>
  void limit(const LetGo& let_go) {
    const std::int64_t bytes = Value::bytes_of_this_thread();
    least_ = std::min(least_, bytes);
    if (bytes - least_ <= kMostBytes) return;
    let_go();
    least_ = Value::bytes_of_this_thread();
  }

 private:
  static constexpr std::int64_t kMostBytes = 8 << 20;

  std::int64_t least_ = INT64_MAX;  // Since the cache last let go.
};

}  // namespace plateau::frontend
