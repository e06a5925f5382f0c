#include "sweep/results/rows.h"

#include <absl/strings/str_join.h>

#include <algorithm>
#include <utility>

namespace plateau::sweep {

const std::string& Row::ending() const {
  return record->outcome.verdict.empty() ? record->status : record->outcome.verdict;
}

std::string Row::expectation() const {
  if (twin) return "no bug";
  return planned->expected.empty() ? "a verdict" : absl::StrJoin(planned->expected, " or ");
}

bool Row::as_expected() const {
  // A bug within the bound of a proof would refute the proof.
  if (twin) return !record->failed() && ending() != "unsafe";
  const std::vector<std::string>& expected = planned->expected;
  if (expected.empty()) return !record->failed();
  const bool half_proved = ending() == "safe" && record->outcome.liveness == "open" &&
                           job().options.contains("require-liveness");
  const std::string achieved = half_proved ? "unknown" : ending();
  return std::find(expected.begin(), expected.end(), achieved) != expected.end();
}

std::string Row::complaint() const {
  return "expected " + expectation() + ", got " + ending() + ": " + record->outcome.summary;
}

std::vector<Row> collect_rows(const Plan& plan, const Store& store) {
  std::vector<Row> rows;
  for (const PlannedJob& planned : plan.jobs) {
    if (const Record* record = store.find(planned.job)) rows.push_back({&planned, record});
    std::optional<Job> twin = store.twin_of(planned.job);
    if (const Record* record = twin ? store.find(*twin) : nullptr) {
      rows.push_back({&planned, record, std::move(twin)});
    }
  }
  return rows;
}

}  // namespace plateau::sweep
