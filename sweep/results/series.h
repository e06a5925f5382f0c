// The repetitions of one job, taken together.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sweep/results/rows.h"

namespace plateau::sweep {

struct Series {
  std::vector<const Row*> runs;   // Never empty.
  std::vector<const Row*> twins;  // Those that explored their bound in full.
  std::string subject;            // The program and, if it was chosen, the test.
  JobOptions variant;             // The options that not all of the experiment's series share.

  const PlannedJob& planned() const { return *runs.front()->planned; }

  // The run that stands for all: one that missed its expectation, or else that of median time.
  const Row& typical() const;
};

struct Experiment {
  std::string name;
  JobOptions shared_options;
  std::vector<Series> series;
};

std::vector<Experiment> group_rows(const std::vector<Row>& rows);

// Of the runs that gave a result.
std::optional<double> median_seconds(const std::vector<const Row*>& runs);

}  // namespace plateau::sweep
