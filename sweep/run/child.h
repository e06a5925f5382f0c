// A child process that cannot outlive the sweep, not even after kill -9. Its output is kept in
// memory, so that a full disk cannot change it.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "support/system/stopwatch.h"

namespace plateau::sweep {

struct ChildExit {
  int code = 0;
  int signal = 0;  // 0 unless one killed it.
  std::string out;
  std::string err;  // Its end only, if it is long.
  double seconds = 0;
  std::uint64_t peak_memory_bytes = 0;
};

class Child {
 public:
  static constexpr int kCannotRun = 127;

  // The first word is looked up on PATH. If it cannot be run, the exit code is kCannotRun.
  explicit Child(std::vector<std::string> command);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  // Waits a moment at most for one of the children to write or to end.
  static void read_output(const std::vector<Child*>& children);

  bool ended() const { return pipes_[0] < 0 && pipes_[1] < 0; }
  bool stopped() const;  // By a signal, for now.
  double seconds() const { return age_.seconds(); }
  void kill() const;

  // Once it has ended.
  ChildExit collect();

 private:
  void read_pipe(std::size_t stream);

  int process_ = -1;
  std::array<int, 2> pipes_ = {-1, -1};  // From standard output and standard error.
  std::array<std::string, 2> output_;
  Stopwatch age_;
};

}  // namespace plateau::sweep
