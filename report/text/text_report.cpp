#include "report/text/text_report.h"

#include <absl/strings/str_format.h>

#include <algorithm>

#include "report/trace/trace_text.h"
#include "report/wording/round_table.h"
#include "report/wording/wording.h"
#include "support/text/escape.h"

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

}  // namespace

std::string result_text(const checker::TestResult& result, bool verbose) {
  std::string text = "test " + terminal_safe(result.test) + "\n";
  text += result.trace ? trace_text(*result.trace, verbose ? SIZE_MAX : kStepsOnTerminal)
                       : rounds_text(result.search.rounds);
  text += absl::StrFormat("%s: %s\n", name_of(result.verdict), terminal_safe(summary(result)));
  for (const Section& section : explanation(result)) {
    text += "  " + terminal_safe(section.text) + "\n";
    for (const std::string& item : section.items) text += "    " + terminal_safe(item) + "\n";
  }
  return result.verdict == checker::Verdict::Invalid ? text
                                                     : text + "  " + cost_in_words(result) + "\n";
}

std::string overview_text(const std::vector<checker::TestResult>& results) {
  std::string text;
  for (const checker::TestResult& result : results) {
    text += absl::StrFormat("%-11s  %s\n", name_of(result.verdict), terminal_safe(result.test));
  }
  return text;
}

}  // namespace plateau::report
