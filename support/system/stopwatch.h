#pragma once

#include <chrono>

namespace plateau {

class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// Its lifetime does not count for any TimeSpent of this thread that it interrupts.
class TimeAside {
 public:
  ~TimeAside() { total() = before_ + clock_.seconds(); }

  static double& total() {
    thread_local double seconds = 0;
    return seconds;
  }

 private:
  double before_ = total();
  Stopwatch clock_;
};

// Adds its lifetime to a total.
class TimeSpent {
 public:
  explicit TimeSpent(double& total) : total_(total) {}
  ~TimeSpent() { total_ += clock_.seconds() - (TimeAside::total() - aside_before_); }

 private:
  double& total_;
  double aside_before_ = TimeAside::total();
  Stopwatch clock_;
};

}  // namespace plateau
