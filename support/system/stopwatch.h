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

// Adds its lifetime to a total.
class TimeSpent {
 public:
  explicit TimeSpent(double& total) : total_(total) {}
  ~TimeSpent() { total_ += clock_.seconds(); }

 private:
  double& total_;
  Stopwatch clock_;
};

}  // namespace plateau
