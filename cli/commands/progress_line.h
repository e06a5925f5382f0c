// One line on standard error that rewrites itself. It shows only on a terminal.
#pragma once

#include <string>

#include "checker/effort/tactic.h"
#include "support/system/stopwatch.h"

namespace plateau::cli {

class ProgressLine {
 public:
  explicit ProgressLine(const std::string& test);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();  // Erases it.

  void update(const checker::Progress& progress, const checker::HuntCoverage& hunt);

 private:
  std::string test_;
  bool on_terminal_;
  bool shown_ = false;
  Stopwatch clock_;
  double next_seconds_ = 0.3;
};

}  // namespace plateau::cli
