// Keeps results.jsonl, results.csv and report.html in step with the records. They are only views:
// no result is read back from them.
#pragma once

#include <array>
#include <cstddef>

#include "support/system/stopwatch.h"
#include "sweep/plan/plan.h"
#include "sweep/store/store.h"

namespace plateau::sweep {

inline constexpr const char* kRowsFile = "results.jsonl";
inline constexpr const char* kTableFile = "results.csv";
inline constexpr const char* kReportFile = "report.html";
inline constexpr std::array kResultFiles = {kRowsFile, kTableFile, kReportFile};

class ResultsWriter {
 public:
  ResultsWriter(const Plan& plan, const Store& store) : plan_(plan), store_(store) {}

  void write();

  // Writes if there are new records, but spends only a small share of the time on it.
  void refresh();

 private:
  const Plan& plan_;
  const Store& store_;
  std::size_t revision_ = 0;
  Stopwatch since_write_;
  double rest_seconds_ = 0;
};

}  // namespace plateau::sweep
