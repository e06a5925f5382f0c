#include "sweep/results/series.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace plateau::sweep {
namespace {

void factor_out_shared_options(Experiment& experiment) {
  JobOptions& shared = experiment.shared_options;
  shared = experiment.series.front().variant;
  for (const Series& series : experiment.series) {
    std::erase_if(shared, [&](const auto& option) {
      const auto own = series.variant.find(option.first);
      return own == series.variant.end() || own->second != option.second;
    });
  }
  for (Series& series : experiment.series) {
    for (const auto& [name, values] : shared) series.variant.erase(name);
  }
}

Series empty_series_of(const PlannedJob& planned) {
  Series series{.subject = planned.program, .variant = planned.job.options};
  if (series.variant.erase("testcase") + series.variant.erase("main") > 0) {
    series.subject += " " + planned.test;
  }
  return series;
}

}  // namespace

const Row& Series::typical() const {
  std::vector<const Row*> sorted = runs;
  std::sort(sorted.begin(), sorted.end(), [](const Row* a, const Row* b) {
    return a->record->outcome.seconds < b->record->outcome.seconds;
  });
  for (const Row* run : sorted) {
    if (!run->as_expected()) return *run;
  }
  return *sorted[sorted.size() / 2];
}

std::vector<Experiment> group_rows(const std::vector<Row>& rows) {
  std::vector<Experiment> experiments;
  std::map<std::tuple<std::string, std::string, std::string, JobOptions, bool>, std::size_t> places;
  for (const Row& row : rows) {
    const PlannedJob& planned = *row.planned;
    if (experiments.empty() || experiments.back().name != planned.experiment) {
      experiments.push_back({planned.experiment});
    }
    std::vector<Series>& all = experiments.back().series;
    const auto [place, added] =
        places.try_emplace({planned.experiment, planned.program, planned.job.fingerprint,
                            planned.job.options, planned.job.exclusive},
                           all.size());
    if (added) all.push_back(empty_series_of(planned));
    Series& series = all[place->second];
    const std::string& stopped = row.record->outcome.stopped;
    if (!row.twin) {
      series.runs.push_back(&row);
    } else if (row.as_expected() && (stopped == "bound" || stopped == "decided")) {
      series.twins.push_back(&row);
    }
  }
  for (Experiment& experiment : experiments) factor_out_shared_options(experiment);
  return experiments;
}

std::optional<double> median_seconds(const std::vector<const Row*>& runs) {
  std::vector<double> times;
  for (const Row* run : runs) {
    if (!run->record->failed()) times.push_back(run->record->outcome.seconds);
  }
  if (times.empty()) return std::nullopt;
  std::sort(times.begin(), times.end());
  return (times[times.size() / 2] + times[(times.size() - 1) / 2]) / 2;
}

}  // namespace plateau::sweep
