#include "frontend/condense/representatives.h"

#include <algorithm>
#include <limits>

namespace plateau::frontend {
namespace {

Range overlap(Range one, Range other) {
  return {std::max(one.first, other.first), std::min(one.last, other.last)};
}

void offer_all(Range range, std::set<std::int64_t>& offered) {
  for (std::int64_t value = range.first; value <= range.last; ++value) offered.insert(value);
}

// Places in an empty stretch, of which one leaves room on both sides for any `later` draws.
Range places_with_room(Range empty, std::int64_t later) {
  if (empty.size() > 2 * later) {
    const std::int64_t middle = empty.first + empty.size() / 2;
    return {middle, middle};
  }
  return overlap(empty, {empty.last - later, empty.first + later});
}

}  // namespace

void DrawFacts::absorb(const DrawFacts& other) {
  ranges.insert(other.ranges.begin(), other.ranges.end());
  landmarks.insert(other.landmarks.begin(), other.landmarks.end());
  relation = std::max(relation, other.relation);
  for (const auto& [machine, count] : other.counts) {
    counts[machine] = std::max(counts[machine], count);
  }
  seeks_fresh = seeks_fresh || other.seeks_fresh;
  note_obstacle(obstacle, other.obstacle);
}

Representatives::Representatives(const DrawFacts& facts)
    : facts_(&facts), spare_(std::numeric_limits<std::uint16_t>::max()) {
  if (facts.ranges.empty() || facts.obstacle) return;
  for (const auto& [machine, count] : facts.counts) total_ += count;
  Range rest = *facts.ranges.begin();
  for (const Range range : facts.ranges) rest.last = std::max(rest.last, range.last);
  for (const std::int64_t landmark : facts.landmarks) {
    if (!rest.contains(landmark)) continue;
    add_cells({rest.first, landmark - 1});
    rest.first = landmark + 1;
  }
  add_cells(rest);
}

// All of a gap can be named from the part that its ranges share, if that has room enough.
void Representatives::add_cells(Range gap) {
  Range shared = gap;
  std::set<std::int64_t> cuts;
  for (const Range range : facts_->ranges) {
    const Range inside = overlap(range, gap);
    if (inside.size() <= 0) continue;
    shared = overlap(shared, inside);
    cuts.insert({inside.first, inside.last + 1});
  }
  if (cuts.size() > 2 && shared.size() >= std::max<std::int64_t>(total_, 1)) {
    spare_ = std::min(spare_, shared.size() - total_);
    renames_across_ranges_ = true;
    return cells_.push_back({gap, shared});
  }
  for (auto cut = cuts.begin(); cut != cuts.end() && std::next(cut) != cuts.end(); ++cut) {
    const Range piece{*cut, *std::next(cut) - 1};
    cells_.push_back({piece, piece});
  }
}

bool Representatives::is_beyond_all_draws(std::int64_t value) const {
  const std::set<Range>& ranges = facts_->ranges;
  return !ranges.empty() &&
         (value < ranges.begin()->first ||
          std::ranges::all_of(ranges, [value](Range range) { return value > range.last; }));
}

bool Representatives::is_symmetric_for(const MachinePath& machine) const {
  return facts_->relation == Relation::Equality && !renames_across_ranges_ &&
         facts_->counts.size() == 1 && facts_->counts.contains(machine);
}

std::uint32_t Representatives::allowance(const MachinePath& machine) const {
  const auto found = facts_->counts.find(machine);
  if (found == facts_->counts.end()) return 0;
  // No offer depends on how often the last machine draws, if only equality matters.
  const bool is_free =
      facts_->relation == Relation::Equality && std::next(found) == facts_->counts.end();
  return found->second + static_cast<std::uint32_t>(is_free ? spare_ : 0);
}

std::set<std::int64_t> Representatives::offer(Range range, const MachinePath& machine,
                                              const EarlierDraws& earlier) const {
  std::set<std::int64_t> offered(facts_->landmarks.lower_bound(range.first),
                                 facts_->landmarks.upper_bound(range.last));
  std::int64_t before = 0;  // The draws of the machines that come first.
  for (const auto& [other, count] : facts_->counts) before += other < machine ? count : 0;
  const std::int64_t later = std::max<std::int64_t>(total_ - earlier.count - 1, 0);
  for (const auto& [values, names] : cells_) {
    if (overlap(values, range).size() <= 0) continue;
    const auto first = std::ranges::lower_bound(earlier.values, names.first);
    const auto end = std::ranges::upper_bound(earlier.values, names.last);
    if (facts_->relation == Relation::None) {
      offered.insert(names.first);
    } else if (facts_->relation == Relation::Equality) {
      const std::int64_t next = first == end ? names.first : *std::prev(end) + 1;
      offer_all(overlap(names, {names.first, std::max(names.first + before, next)}), offered);
    } else if (facts_->counts.size() > 1) {
      offer_all(overlap(names, {names.first, names.first + total_ - 1}), offered);
    } else {
      std::int64_t from = names.first;
      for (auto own = first; own != end; from = *own++ + 1) {
        offer_all(places_with_room({from, *own - 1}, later), offered);
        offered.insert(*own);
      }
      offer_all(places_with_room({from, names.last}, later), offered);
    }
  }
  return offered;
}

}  // namespace plateau::frontend
