#include "report/html/html_report.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include "report/html/chart.h"
#include "report/page/page.h"
#include "report/page/plot.h"
#include "report/wording/coverage.h"
#include "report/wording/round_table.h"
#include "report/wording/wording.h"
#include "support/assets.h"
#include "support/text/escape.h"
#include "support/text/numbers.h"

namespace plateau::report {
namespace {

struct TestCard {
  std::string test;
  std::string verdict;
  std::string summary;
  std::string remarks;  // HTML, above the chart.
  const checker::Trace* trace = nullptr;
  std::string figures;  // HTML, below the chart.
};

std::string sections_html(const std::vector<Section>& sections) {
  std::string html;
  for (const Section& section : sections) {
    html += text_element(section.items.empty() ? "p" : "h3", section.text) + "\n";
    for (const std::string& item : section.items) html += text_element("pre", item) + "\n";
  }
  return html;
}

std::string rounds_plot(const std::vector<abstraction::Round>& rounds) {
  PlotSeries concrete{"concrete states"};
  PlotSeries abstract{.name = "abstract states", .dashed = true};
  const std::size_t stride = rounds.size() / 500 + 1;
  for (std::size_t i = (rounds.size() - 1) % stride; i < rounds.size(); i += stride) {
    const abstraction::Round& round = rounds[i];
    const auto add = [&](PlotSeries& series, std::uint64_t states) {
      series.points.push_back(
          {static_cast<double>(round.k), static_cast<double>(states),
           absl::StrCat("k = ", round.k, ": ", with_commas(states), " ", series.name)});
    };
    add(concrete, round.states);
    if (round.abstract_states) add(abstract, *round.abstract_states);
  }
  const bool steep = rounds.back().states > 1000 * rounds.front().states;
  return render_plot({{.label = "queue bound k", .whole = true},
                      {.label = "states", .logarithmic = steep, .whole = true},
                      {concrete, abstract}});
}

std::string rounds_html(const std::vector<abstraction::Round>& rounds) {
  if (rounds.empty()) return "";
  std::string table;
  for (const RoundRow& row : round_table(rounds)) {
    const char* cell = table.empty() ? "th" : "td";
    table += "<tr>";
    for (const std::string& text : row) table += text_element(cell, text, "number");
    table += "</tr>\n";
  }
  return "<h3>States by queue bound</h3>\n<div class=\"columns\">" + rounds_plot(rounds) +
         "<div class=\"scroll\"><table>\n" + table + "</table></div></div>\n";
}

std::string warnings_html(const std::vector<std::string>& warnings) {
  std::string html;
  for (const std::string& warning : warnings) {
    html += text_element("p", "Warning: " + warning, "warning") + "\n";
  }
  return html;
}

// What was never reached is in plain view, and the rest is folded.
std::string coverage_html(const checker::TestResult& result) {
  if (!result.coverage) return "";
  std::string html = "<h3>What was exercised</h3>\n" +
                     text_element("p", coverage_in_words(*result.coverage)) + "\n";
  for (const auto reach :
       {checker::Reach::Never, checker::Reach::Unconfirmed, checker::Reach::Reached}) {
    for (const Section& list : coverage_lists(result, reach)) {
      absl::StrAppend(&html, reach == checker::Reach::Never ? "<details open>" : "<details>",
                      text_element("summary", list.text),
                      text_element("pre", absl::StrJoin(list.items, "\n")), "</details>\n");
    }
  }
  return html;
}

std::string remarks_html(const checker::TestResult& result) {
  std::string html = sections_html(explanation(result));
  for (const frontend::Diagnostic& error : result.errors)
    html += text_element("pre", render(error));
  return html + warnings_html(result.warnings);
}

std::string figures_html(const checker::TestResult& result) {
  if (result.verdict == checker::Verdict::Invalid) return "";
  return coverage_html(result) + rounds_html(result.search.rounds) +
         text_element("p", cost_in_words(result), "muted");
}

std::string contents_html(const std::vector<TestCard>& cards) {
  std::string html = "<nav class=\"card scroll\"><table>\n";
  for (std::size_t i = 0; i < cards.size(); ++i) {
    absl::StrAppend(&html, "<tr><td>", verdict_badge(cards[i].verdict), "</td><td><a href=\"#test",
                    i, "\">", html_escape(cards[i].test), "</a></td>",
                    text_element("td", cards[i].summary), "</tr>\n");
  }
  return html + "</table></nav>\n";
}

void write_card(const TextSink& out, const TestCard& card, std::size_t position) {
  out(absl::StrCat("<section class=\"card\" id=\"test", position, "\">\n<h1>",
                   html_escape(card.test), " ", verdict_badge(card.verdict), "</h1>\n",
                   text_element("p", card.summary, "summary"), "\n", card.remarks));
  if (card.trace != nullptr) write_chart(out, *card.trace);
  out(card.figures + "</section>\n");
}

void write_page_of_cards(const TextSink& out, const std::vector<TestCard>& cards) {
  const Page page{
      "Plateau: " + (cards.size() == 1 ? absl::StrCat(cards[0].verdict, " ", cards[0].test)
                                       : counted(cards.size(), "test")),
      cards.size() > 1 ? contents_html(cards) : "", std::string(report_asset("html/chart.css")),
      std::string(report_asset("html/chart.js"))};
  write_page(out, page, [&](const TextSink& body) {
    for (std::size_t i = 0; i < cards.size(); ++i) write_card(body, cards[i], i);
  });
}

}  // namespace

void write_results_page(const TextSink& out, const std::vector<checker::TestResult>& results) {
  std::vector<TestCard> cards;
  cards.reserve(results.size());
  for (const checker::TestResult& result : results) {
    cards.push_back({result.test, std::string(name_of(result.verdict)), summary(result),
                     remarks_html(result), result.trace ? &*result.trace : nullptr,
                     figures_html(result)});
  }
  write_page_of_cards(out, cards);
}

void write_reruns_page(const TextSink& out, const std::vector<Rerun>& reruns) {
  std::vector<TestCard> cards;
  cards.reserve(reruns.size());
  for (const Rerun& rerun : reruns) {
    const checker::Trace& trace = rerun.replay.trace;
    cards.push_back({trace.setup.test, std::string(verdict_of(rerun)), summary(rerun),
                     sections_html(explanation(rerun.loading)) + warnings_html(rerun.warnings),
                     &trace});
  }
  write_page_of_cards(out, cards);
}

}  // namespace plateau::report
