// Spaces out attempts that fail: by a second at first, then twice as long each time.
#pragma once

#include <algorithm>
#include <cmath>

#include "support/system/stopwatch.h"

namespace plateau::sweep {

class Backoff {
 public:
  void fail() {
    ++failures_;
    since_failure_ = {};
  }
  void succeed() { failures_ = 0; }

  int failures() const { return failures_; }  // In a row.
  double pause_seconds() const { return std::min(std::exp2(failures_ - 1), kLongestPause); }
  bool ready() const { return failures_ == 0 || since_failure_.seconds() >= pause_seconds(); }

 private:
  static constexpr double kLongestPause = 300;

  int failures_ = 0;
  Stopwatch since_failure_;
};

}  // namespace plateau::sweep
