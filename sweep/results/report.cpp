#include "sweep/results/report.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <map>
#include <set>

#include "report/page/page.h"
#include "support/text/escape.h"
#include "support/text/numbers.h"
#include "sweep/results/comparisons.h"
#include "sweep/results/html_table.h"

namespace plateau::sweep {
namespace {

constexpr const char* kColumnsExplained =
    "p is the exact prefix of the abstraction, and k the last queue bound explored or the one that "
    "a bug needs. k_max is where the abstract states reach their plateau, one bound before the "
    "convergence test passes. Times are medians of the repetitions.";

std::string render_overview(const Plan& plan, const std::vector<Row>& rows) {
  std::size_t finished = 0;
  std::set<std::string> hosts;
  HtmlTable missed;
  for (const Row& row : rows) {
    if (!row.twin) ++finished;
    if (const Host& host = row.record->host; !host.name.empty()) {
      hosts.insert(absl::StrCat(host.name, ": ", host.cpu, ", ", counted(host.cores, "core"), ", ",
                                format_bytes(host.memory_bytes)));
    }
    if (row.as_expected()) continue;
    missed.row()
        .text("job", row.job().label)
        .text("expected", row.expectation())
        .html("got", report::verdict_badge(row.ending()))
        .text("", row.record->outcome.summary);
  }
  std::string html = report::text_element("h1", plan.title);
  html += report::text_element(
      "p", absl::StrCat(with_commas(finished), " of ", counted(plan.jobs.size(), "job"),
                        " finished", missed.empty() && finished > 0 ? ", all as expected." : "."));
  for (const std::string& host : hosts) html += report::text_element("p", host, "muted");
  return missed.empty() ? html : html + html_card("Not as expected", "", missed.render());
}

std::set<std::string> warnings_of(const Series& series) {
  std::set<std::string> warnings;
  for (const Row* run : series.runs) {
    warnings.insert(run->record->outcome.warnings.begin(), run->record->outcome.warnings.end());
  }
  return warnings;
}

std::string warning_mark(const Series& series) {
  const std::set<std::string> warnings = warnings_of(series);
  if (warnings.empty()) return "";
  return absl::StrCat(R"(<a class="badge warning" href="#warnings" title=")",
                      html_escape(absl::StrJoin(warnings, "\n")), "\">",
                      counted(warnings.size(), "warning"), "</a>");
}

// Each once for a program, however many of its jobs have it.
std::string render_warnings(const std::vector<Row>& rows) {
  std::map<std::pair<std::string, std::string>, std::size_t> counts;
  for (const Row& row : rows) {
    for (const std::string& warning : row.record->outcome.warnings) {
      ++counts[{row.planned->program, warning}];
    }
  }
  HtmlTable table;
  for (const auto& [warning, count] : counts) {
    table.row()
        .text("program", warning.first)
        .text("warning", warning.second)
        .number("results", with_commas(count));
  }
  if (table.empty()) return "";
  return "<div id=\"warnings\">" + html_card("Warnings", "", table.render()) + "</div>\n";
}

void add_result(const Series& series, HtmlTable& table) {
  const Row& typical = series.typical();
  const Outcome& outcome = typical.record->outcome;
  const bool measured = !typical.record->failed();
  const bool abstracted = outcome.prover == "convergence" || outcome.prover == "closure";
  const auto shown_if = [](bool known, std::uint64_t n) { return known ? with_commas(n) : ""; };
  const std::optional<double> seconds = median_seconds(series.runs);
  const std::string options = shell_line(option_words(series.variant));
  std::set<std::string> endings;
  std::uint64_t peak = 0;
  for (const Row* run : series.runs) {
    endings.insert(run->ending());
    peak = std::max(peak, run->record->outcome.peak_memory_bytes);
  }
  std::string badges;
  for (const std::string& ending : endings) badges += report::verdict_badge(ending) + " ";
  table.row()
      .text("program", series.subject)
      .html("options", options.empty() ? "" : report::text_element("code", options))
      .number("machine types", shown_if(series.planned().lines > 0, series.planned().machine_types))
      .number("lines", shown_if(series.planned().lines > 0, series.planned().lines))
      .html("verdict", "<span title=\"" + html_escape(outcome.summary) + "\">" + badges +
                           "</span>" + warning_mark(series))
      .text("liveness", outcome.liveness == "none" ? "" : outcome.liveness)
      .text("by", outcome.stopped == "decided" ? outcome.prover : outcome.stopped)
      .number("p", shown_if(abstracted, outcome.prefix))
      .number("k", shown_if(measured, outcome.bound))
      .number("k_max",
              shown_if(outcome.prover == "convergence" && outcome.bound > 0, outcome.bound - 1))
      .number("states", shown_if(measured, outcome.states))
      .number("time", seconds ? format_seconds(*seconds) : "")
      .number("memory", peak > 0 ? format_bytes(peak) : "")
      .number("runs", shown_if(series.runs.size() > 1, series.runs.size()));
}

std::string render_results(const Experiment& experiment) {
  HtmlTable table;
  for (const Series& series : experiment.series) add_result(series, table);
  return html_card(experiment.name.empty() ? "Results" : "Results: " + experiment.name,
                   shell_line(option_words(experiment.shared_options)), table.render());
}

}  // namespace

std::string render_report(const Plan& plan, const std::vector<Row>& rows) {
  const std::vector<Experiment> experiments = group_rows(rows);
  std::string body = render_overview(plan, rows) + render_warnings(rows);
  for (const Experiment& experiment : experiments) body += render_results(experiment);
  if (!rows.empty()) body += report::text_element("p", kColumnsExplained, "muted");
  body += render_proof_cost(experiments) + render_speed_up(experiments);
  return report::render_page({.title = plan.title,
                              .body = body,
                              .style =
                                  "td { max-width: 26em; overflow-wrap: break-word; }\n"
                                  ".plot .dashed ~ circle { display: none; }\n"
                                  "#warnings td { max-width: none; }\n"
                                  ".badge.warning { background: none; color: var(--open); border: "
                                  "1px solid; text-decoration: none; }\n"
                                  ".badge.crashed, .badge.killed, .badge.overran, .badge.lost, "
                                  ".badge.refused { background: var(--ink); }\n"});
}

}  // namespace plateau::sweep
