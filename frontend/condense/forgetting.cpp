#include "frontend/condense/forgetting.h"

#include <algorithm>
#include <utility>

#include "frontend/value/collections.h"

namespace plateau::frontend {

Forgetting::Forgetting(const Code& code, HistoryLessons lessons)
    : marks_(code), lengths_(std::move(lessons)), missed_(lengths_.size()) {}

void Forgetting::check(const HistorySite& site, const Registers& registers) {
  const std::uint32_t length = lengths_[site.history];
  const Value& history = registers[site.variable];
  const Value& key = registers[site.key];
  if (length == 0 || !history.is_compound()) return;
  // A narrowed draw may be on the other side of a forgotten key than those it stands for.
  bool is_drawn = false;
  marks_.for_each(key, [&](const Value& marked) { is_drawn = is_drawn || marks_.is_draw(marked); });
  const bool may_be_forgotten =
      site.asks && entry_count(history) >= length && compare(key, entry_key(history, 0)) < 0;
  if (is_drawn || may_be_forgotten) missed_[site.history] = true;
}

void Forgetting::trim(const HistorySite& site, const Registers& registers) {
  const std::uint32_t length = lengths_[site.history];
  Value& history = registers.slot(site.variable);
  if (length == 0 || !history.is_compound() || entry_count(history) <= length) return;
  erase_entry(history, 0);
  has_forgotten_ = true;
}

bool Forgetting::has_missed() const {
  return std::ranges::any_of(missed_, [](const std::atomic<bool>& one) { return one.load(); });
}

bool Forgetting::has_histories() const {
  return std::ranges::any_of(lengths_, [](std::uint32_t length) { return length != 0; });
}

HistoryLessons Forgetting::lessons() const {
  constexpr std::uint32_t kLongest = 4;
  HistoryLessons all = lengths_;
  for (std::size_t history = 0; history < all.size(); ++history) {
    if (missed_[history]) all[history] = all[history] < kLongest ? 2 * all[history] : 0;
  }
  return all;
}

}  // namespace plateau::frontend
