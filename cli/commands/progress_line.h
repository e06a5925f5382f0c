// One line on standard error that rewrites itself. Off a terminal it shows only if it is verbose,
// as a log.
#pragma once

#include <string>

#include "checker/effort/tactic.h"
#include "support/system/stopwatch.h"

namespace plateau::cli {

class ProgressLine {
 public:
  explicit ProgressLine(bool verbose);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  void update(const std::string& test, const checker::Progress& progress,
              const checker::HuntCoverage& hunt);
  void erase();

 private:
  bool verbose_;
  bool on_terminal_;
  bool shown_ = false;
  Stopwatch clock_;
  double next_seconds_ = 0.3;
};

}  // namespace plateau::cli
