#include "report/wording/coverage.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <algorithm>

#include "support/text/numbers.h"

namespace plateau::report {
namespace {

using checker::Reach;
using CoveredItems = std::vector<checker::CoveredItem>;

std::string share_reached(const CoveredItems& items, const char* noun) {
  const auto reached = std::count_if(items.begin(), items.end(),
                                     [](const auto& item) { return item.reach == Reach::Reached; });
  return with_commas(static_cast<std::uint64_t>(reached)) + " of " + counted(items.size(), noun);
}

void list_items(const checker::TestResult& result, const CoveredItems& items, Reach reach,
                const char* things, const char* done, std::vector<Section>& sections) {
  Section list;
  for (const checker::CoveredItem& item : items) {
    if (item.reach == reach) list.items.push_back(item.name + "  [" + to_string(item.place) + "]");
  }
  if (list.items.empty()) return;
  if (reach == Reach::Reached) {
    list.text = absl::StrCat(things, " ", done, ":");
  } else if (reach == Reach::Unconfirmed) {
    list.text = absl::StrCat(things, " that may be ", done,
                             "; the search met them, but no run has confirmed it:");
  } else if (result.verdict == checker::Verdict::Safe) {
    list.text = absl::StrCat(things, " never ", done, ", in any run:");
  } else {
    list.text = absl::StrCat(things, " never ", done, " in this check:");
  }
  sections.push_back(std::move(list));
}

}  // namespace

std::string coverage_in_words(const checker::Coverage& coverage) {
  return absl::StrCat("Runs reached ", share_reached(coverage.states, "state"), ", ",
                      share_reached(coverage.handlers, "handler"), " and ",
                      share_reached(coverage.assertions, "assertion"), ".");
}

std::vector<Section> scenario_lists(const checker::TestResult& result) {
  std::vector<Section> sections;
  if (!result.coverage) return sections;
  for (const Reach reach : {Reach::Never, Reach::Unconfirmed, Reach::Reached}) {
    list_items(result, result.coverage->scenarios, reach, "Scenarios", "satisfied", sections);
  }
  return sections;
}

std::vector<Section> coverage_lists(const checker::TestResult& result, Reach reach) {
  std::vector<Section> sections;
  if (!result.coverage) return sections;
  list_items(result, result.coverage->assertions, reach, "Assertions", "reached", sections);
  list_items(result, result.coverage->states, reach, "States", "entered", sections);
  list_items(result, result.coverage->handlers, reach, "Handlers", "run", sections);
  return sections;
}

std::string guarantee_in_words(const checker::DelayCoverage& delays) {
  std::vector<std::string> claims;
  claims.reserve(delays.guarantees.size());
  for (const auto& [most, steps] : delays.guarantees) {
    claims.push_back(absl::StrCat(claims.empty() ? "No run with " : "none with ",
                                  most == 0 ? "no delay" : "up to " + counted(most, "delay"),
                                  claims.empty() ? " fails" : "",
                                  steps ? " within its first " + counted(*steps, "step") : ""));
  }
  const std::size_t narrowed = delays.narrowed_choices.size();
  return absl::StrCat(
      absl::StrJoin(claims, "; "),
      narrowed == 0 ? "" : "; with " + counted(narrowed, "choice") + " narrowed",
      delays.usual_answers.empty() ? "." : ". An unusual answer to a choice counts as a delay.");
}

}  // namespace plateau::report
