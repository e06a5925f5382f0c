#include "frontend/typecheck/covering.h"

#include <algorithm>
#include <map>
#include <utility>

namespace plateau::frontend {

std::vector<Row> covering_rows(const std::vector<Row>& rows, std::size_t strength,
                               const std::function<void(std::size_t)>& spend) {
  if (rows.empty()) return {};
  std::vector<std::vector<std::size_t>> rows_with;                  // For each combination.
  std::vector<std::vector<std::size_t>> combinations(rows.size());  // For each row.
  std::vector<char> chosen_columns(rows[0].size());
  std::fill_n(chosen_columns.begin(), strength, 1);
  do {
    spend(rows.size() * chosen_columns.size());
    std::map<Row, std::size_t> numbers;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      Row values;
      for (std::size_t column = 0; column < chosen_columns.size(); ++column) {
        if (chosen_columns[column] != 0) values.push_back(rows[row][column]);
      }
      const auto [entry, is_new] = numbers.try_emplace(std::move(values), rows_with.size());
      if (is_new) rows_with.emplace_back();
      rows_with[entry->second].push_back(row);
      combinations[row].push_back(entry->second);
    }
  } while (std::prev_permutation(chosen_columns.begin(), chosen_columns.end()));

  std::vector<Row> result;
  std::vector<std::size_t> gains(rows.size(), combinations[0].size());
  while (true) {
    spend(rows.size() / 16);  // A scan is cheap.
    const auto best = std::max_element(gains.begin(), gains.end()) - gains.begin();
    if (gains[best] == 0) return result;
    result.push_back(rows[best]);
    for (const std::size_t covered : combinations[best]) {
      for (const std::size_t row : std::exchange(rows_with[covered], {})) --gains[row];
    }
  }
}

}  // namespace plateau::frontend
