#include "report/text/text_report.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <map>

#include "report/trace/trace_text.h"
#include "report/wording/round_table.h"
#include "support/text/escape.h"
#include "support/text/numbers.h"

namespace plateau::report {
namespace {

constexpr std::size_t kStepsOnTerminal = 200;

std::string rounds_text(const std::vector<abstraction::Round>& rounds) {
  if (rounds.empty()) return "";
  const std::vector<RoundRow> rows = round_table(rounds);
  std::array<std::size_t, std::tuple_size_v<RoundRow>> widths{};
  for (const RoundRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const RoundRow& row : rows) {
    for (std::size_t i = 0; i < row.size() && !row[i].empty(); ++i) {
      text += std::string(widths[i] + 3 - row[i].size(), ' ') + row[i];
    }
    text += "\n";
  }
  return text;
}

std::string overview_detail(const checker::TestResult& result) {
  std::vector<std::string> parts;
  if (result.trace) {
    const checker::Failure& failure = *result.trace->failure;
    parts.push_back(failure.kind +
                    (failure.place.line == 0 ? "" : " at " + to_string(failure.place)));
  } else if (result.verdict == checker::Verdict::Invalid) {
    parts.push_back(summary(result));
  } else if (result.verdict == checker::Verdict::Bounded) {
    parts.push_back("queues of up to " + counted(result.search.bound, "message"));
  }
  if (result.verdict == checker::Verdict::Safe &&
      result.search.liveness != abstraction::Liveness::None) {
    parts.push_back("liveness " + std::string(checker::name_of(result.search.liveness)));
  }
  if (result.search.every_run_is_cut_off) parts.emplace_back("every run is cut off");
  if (result.stopped != checker::Stop::Decided)
    parts.push_back("stopped by " + std::string(name_of(result.stopped)));
  if (!result.warnings.empty()) parts.push_back(counted(result.warnings.size(), "warning"));
  return absl::StrJoin(parts, "; ");
}

}  // namespace

std::string remarks_text(const std::vector<Section>& sections,
                         const std::vector<std::string>& warnings) {
  std::string text;
  for (const std::string& warning : warnings) text += "  Warning: " + terminal_safe(warning) + "\n";
  for (const Section& section : sections) {
    text += "  " + terminal_safe(section.text) + "\n";
    for (const std::string& item : section.items) text += "    " + terminal_safe(item) + "\n";
  }
  return text;
}

void write_result_text(const TextSink& out, const checker::TestResult& result, bool verbose) {
  if (!result.test.empty()) out("test " + terminal_safe(result.test) + "\n");
  if (result.trace) {
    write_trace_text(out, *result.trace, verbose ? SIZE_MAX : kStepsOnTerminal);
  } else {
    out(rounds_text(result.search.rounds));
  }
  out(absl::StrFormat("%s: %s\n", name_of(result.verdict), terminal_safe(summary(result))));
  out(remarks_text(explanation(result), result.warnings));
  if (result.verdict != checker::Verdict::Invalid) out("  " + cost_in_words(result) + "\n");
}

std::string overview_text(const std::vector<checker::TestResult>& results) {
  constexpr std::size_t kWidestAlignedName = 120;
  std::size_t width = 4;
  std::map<checker::Verdict, std::size_t> counts;
  for (const checker::TestResult& result : results) {
    width = std::max(width, std::min(result.test.size(), kWidestAlignedName));
    ++counts[result.verdict];
  }
  const auto row = [&](std::string_view verdict, const std::string& test, const std::string& time,
                       const std::string& detail) {
    return absl::StrFormat("%-11s  %-*s  %8s%s\n", verdict, static_cast<int>(width),
                           terminal_safe(test), time,
                           detail.empty() ? "" : "  " + terminal_safe(detail));
  };
  std::string text = row("verdict", "test", "time", "detail");
  for (const checker::TestResult& result : results) {
    text += row(name_of(result.verdict), result.test, format_seconds(result.seconds),
                overview_detail(result));
  }
  std::vector<std::string> totals;
  totals.reserve(counts.size());
  for (const auto& [verdict, count] : counts)
    totals.push_back(with_commas(count) + " " + std::string(name_of(verdict)));
  return text + counted(results.size(), "test") + ": " + absl::StrJoin(totals, ", ") + "\n";
}

}  // namespace plateau::report
