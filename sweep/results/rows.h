// The results of a sweep: its plan joined with the records so far, in the order of the plan.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sweep/plan/plan.h"
#include "sweep/store/store.h"

namespace plateau::sweep {

struct Row {
  const PlannedJob* planned = nullptr;
  const Record* record = nullptr;
  std::optional<Job> twin;  // If the row is that of the planned job's twin.

  const Job& job() const { return twin ? *twin : planned->job; }

  // The verdict or, with none, the status.
  const std::string& ending() const;

  // In words.
  std::string expectation() const;
  bool as_expected() const;
  std::string complaint() const;  // If it is not.
};

// A twin follows its proof.
std::vector<Row> collect_rows(const Plan& plan, const Store& store);

}  // namespace plateau::sweep
