#include "report/wording/round_table.h"

#include "support/text/numbers.h"

namespace plateau::report {

std::vector<RoundRow> round_table(const std::vector<abstraction::Round>& rounds) {
  constexpr std::size_t kAtEachEnd = 8;
  std::vector<RoundRow> rows{{"k", "states", "abstract", "p", "time"}};
  for (std::size_t i = 0; i < rounds.size(); ++i) {
    if (i == kAtEachEnd && rounds.size() > 2 * kAtEachEnd + 1) {
      rows.push_back({"..."});
      i = rounds.size() - kAtEachEnd;
    }
    const abstraction::Round& round = rounds[i];
    rows.push_back({with_commas(round.k), with_commas(round.states),
                    round.abstract_states ? with_commas(*round.abstract_states) : "-",
                    round.abstract_states ? with_commas(round.prefix) : "-",
                    format_seconds(round.seconds)});
  }
  return rows;
}

}  // namespace plateau::report
