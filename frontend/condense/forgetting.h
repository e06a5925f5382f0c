// Keeps only the greatest few keys of a set or map that only grows, and checks that the program
// never asks for a lesser one. Safe for many threads.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "frontend/condense/marks.h"
#include "frontend/condense/sites.h"
#include "frontend/interpret/evaluator.h"

namespace plateau::frontend {

using HistoryLessons = std::vector<std::uint32_t>;  // How many keys each history keeps; 0 for all.

class Forgetting {
 public:
  Forgetting(const Code& code, HistoryLessons lessons);

  // Before and after the instruction.
  void check(const HistorySite& site, const Registers& registers);
  void trim(const HistorySite& site, const Registers& registers);

  bool has_missed() const;
  bool has_forgotten() const { return has_forgotten_; }
  bool has_histories() const;
  // With what this search has shown.
  HistoryLessons lessons() const;

 private:
  Marks marks_;
  const HistoryLessons lengths_;
  std::vector<std::atomic<bool>> missed_;
  std::atomic<bool> has_forgotten_{false};
};

}  // namespace plateau::frontend
