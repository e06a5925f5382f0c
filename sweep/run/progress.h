// Tells of each job as it finishes, and of the time left.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "support/system/stopwatch.h"
#include "sweep/store/store.h"

namespace plateau::sweep {

class Progress {
 public:
  Progress(const std::vector<const Job*>& jobs, const Store& store);

  void update();

  // Jobs that lack a record of their own or of their twin.
  std::size_t unfinished() const { return open_.size(); }

 private:
  std::string time_left(std::size_t jobs_left) const;

  const Store& store_;
  std::size_t total_;
  std::vector<const Job*> open_;
  std::size_t open_at_start_;
  std::size_t revision_;
  Stopwatch elapsed_;
};

}  // namespace plateau::sweep
