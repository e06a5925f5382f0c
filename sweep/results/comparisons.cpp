#include "sweep/results/comparisons.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <map>

#include "report/page/plot.h"
#include "support/text/numbers.h"
#include "sweep/results/html_table.h"

namespace plateau::sweep {
namespace {

std::string ratio_text(double a, double b) {
  return b > 0 ? absl::StrFormat("%.2f×", a / b) : "";
}

std::string describe_variant(const std::string& subject, const JobOptions& variant) {
  return variant.empty() ? subject : subject + " " + shell_line(option_words(variant));
}

// The line y = x across the points so far.
void add_diagonal(report::Plot& plot, const std::string& name) {
  std::vector<double> xs;
  for (const report::PlotSeries& series : plot.series) {
    for (const report::PlotPoint& point : series.points) {
      if (point.x > 0) xs.push_back(point.x);
    }
  }
  if (xs.empty()) return;
  const auto [low, high] = std::minmax_element(xs.begin(), xs.end());
  plot.series.push_back({name, {{*low, *low}, {*high, *high}}, true, true});
}

std::string plot_and_table(const report::Plot& plot, const HtmlTable& table) {
  return "<div class=\"columns\">" + report::render_plot(plot) + table.render() + "</div>\n";
}

// Time measures speed only where no limit cut the work short.
bool ran_to_its_end(const Series& series) {
  return std::all_of(series.runs.begin(), series.runs.end(), [](const Row* run) {
    const std::string& stopped = run->record->outcome.stopped;
    return stopped == "decided" || stopped == "bound";
  });
}

using ByThreads = std::map<unsigned, const Series*>;

std::map<std::string, ByThreads> group_by_threads(const Experiment& experiment) {
  std::map<std::string, ByThreads> groups;
  for (const Series& series : experiment.series) {
    JobOptions variant = series.variant;
    variant.erase("threads");
    if (!ran_to_its_end(series)) continue;
    groups[describe_variant(series.subject, variant)][series.planned().job.threads()] = &series;
  }
  std::erase_if(groups, [](const auto& group) { return group.second.size() < 2; });
  return groups;
}

report::PlotSeries add_speed_ups(const std::string& experiment, const std::string& name,
                                 const ByThreads& group, HtmlTable& table) {
  report::PlotSeries line{experiment.empty() ? name : experiment + ": " + name};
  const double base_seconds = *median_seconds(group.begin()->second->runs);
  for (const auto& [threads, series] : group) {
    const double seconds = *median_seconds(series->runs);
    const unsigned cores = series->typical().record->host.cores;
    table.row()
        .text("experiment", experiment)
        .text("program", name)
        .number("threads", std::to_string(threads))
        .number("time", format_seconds(seconds))
        .number("speed-up", ratio_text(base_seconds, seconds))
        .text("", threads > cores ? "on " + counted(cores, "core") : "");
    if (seconds > 0) line.points.push_back({static_cast<double>(threads), base_seconds / seconds});
  }
  return line;
}

}  // namespace

std::string render_proof_cost(const std::vector<Experiment>& experiments) {
  HtmlTable table;
  report::Plot plot{{"bounded-only (s)", true}, {"proof (s)", true}};
  for (const Experiment& experiment : experiments) {
    report::PlotSeries dots{experiment.name.empty() ? "proofs" : experiment.name, {}, false};
    for (const Series& series : experiment.series) {
      if (series.twins.empty()) continue;
      std::vector<const Row*> proofs = series.runs;
      std::erase_if(proofs, [](const Row* run) { return !run->record->outcome.is_proof(); });
      const double proof = *median_seconds(proofs);
      const double bounded = *median_seconds(series.twins);
      const std::string name = describe_variant(series.subject, series.variant);
      table.row()
          .text("experiment", experiment.name)
          .text("program", name)
          .number("k", std::to_string(proofs.front()->record->outcome.bound))
          .number("proof", format_seconds(proof))
          .number("bounded-only", format_seconds(bounded))
          .number("ratio", ratio_text(proof, bounded));
      dots.points.push_back({bounded, proof, name + ": " + ratio_text(proof, bounded)});
    }
    if (!dots.points.empty()) plot.series.push_back(std::move(dots));
  }
  if (table.empty()) return "";
  add_diagonal(plot, "equal time");
  return html_card("Proof against bounded-only exploration",
                   "The time of each proof, and of exploring to the same k with no abstraction.",
                   plot_and_table(plot, table));
}

std::string render_speed_up(const std::vector<Experiment>& experiments) {
  HtmlTable table;
  report::Plot plot{{"threads", false, true}, {"speed-up"}};
  for (const Experiment& experiment : experiments) {
    for (const auto& [name, group] : group_by_threads(experiment)) {
      plot.series.push_back(add_speed_ups(experiment.name, name, group, table));
    }
  }
  if (table.empty()) return "";
  const auto starts_at_one_thread = [](const report::PlotSeries& line) {
    return !line.points.empty() && line.points.front().x == 1;
  };
  if (std::all_of(plot.series.begin(), plot.series.end(), starts_at_one_thread)) {
    add_diagonal(plot, "linear");
  }
  return html_card("Speed-up by threads",
                   "Against the fewest threads tried. Runs that hit a limit are left out.",
                   plot_and_table(plot, table));
}

}  // namespace plateau::sweep
