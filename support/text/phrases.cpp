#include "support/text/phrases.h"

#include <algorithm>
#include <numeric>

namespace plateau {
namespace {

// Insertions, deletions, changes and swaps of neighbours (optimal string alignment).
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string fill_pattern(std::string_view pattern, std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const std::string_view part : parts) {
    const std::size_t gap = std::min(pattern.find("{}"), pattern.size());
    text.append(pattern.substr(0, gap)).append(part);
    pattern.remove_prefix(std::min(gap + 2, pattern.size()));
  }
  return text.append(pattern);
}

std::string list_of(const std::vector<std::string_view>& names) {
  constexpr std::size_t kMostShown = 20;
  std::string text;
  for (std::size_t i = 0; i < names.size() && i < kMostShown; ++i) {
    text.append(i == 0 ? "" : ", ").append(names[i]);
  }
  if (names.size() > kMostShown) text += phrase(" and {} more", names.size() - kMostShown);
  return text;
}

std::string did_you_mean(std::string_view name, const std::vector<std::string_view>& known) {
  constexpr std::size_t kLongestName = 64;
  constexpr std::size_t kMostCompared = 5000;
  if (name.size() > kLongestName) return {};
  const std::string wanted = lower_cased(name);
  std::size_t least = std::min<std::size_t>(name.size() / 3, 3) + 1;
  std::string_view best;
  for (std::size_t i = 0; i < known.size() && i < kMostCompared; ++i) {
    if (known[i] == name || known[i].size() > name.size() + least) continue;
    const std::size_t distance = edit_distance(wanted, lower_cased(known[i]));
    if (distance < least) {
      least = distance;
      best = known[i];
    }
  }
  return best.empty() ? "" : phrase("; did you mean '{}'?", best);
}

std::string lower_cased(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

}  // namespace plateau
