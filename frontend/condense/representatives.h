// The few values of a class of draws that stand for all. docs/data.md has the argument.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "frontend/condense/inspect.h"
#include "frontend/condense/obstacle.h"

namespace plateau::frontend {

struct Range {
  std::int64_t first = 0;
  std::int64_t last = 0;

  auto operator<=>(const Range&) const = default;
  std::int64_t size() const { return last - first + 1; }
  bool contains(std::int64_t value) const { return first <= value && value <= last; }
};

using MachinePath = std::vector<std::uint32_t>;

// What searches have shown of a class.
struct DrawFacts {
  std::set<Range> ranges;
  std::set<std::int64_t> landmarks;             // The unmarked values that a draw is compared with.
  Relation relation = Relation::None;           // How two draws are compared.
  std::map<MachinePath, std::uint32_t> counts;  // The most draws of each machine in a run.
  bool seeks_fresh = false;                     // Such draws have no range.
  std::optional<DataObstacle> obstacle;

  void absorb(const DrawFacts& other);
};

// Of one machine in one class, landmarks aside.
struct EarlierDraws {
  std::vector<std::int64_t> values;  // Ascending.
  std::int64_t count = 0;
};

class Representatives {
 public:
  // Keeps a reference.
  explicit Representatives(const DrawFacts& facts);

  const DrawFacts& facts() const { return *facts_; }
  bool is_beyond_all_draws(std::int64_t value) const;
  // Whether its values are interchangeable within their cells, and this machine alone draws them.
  // Then it may draw any number of times.
  bool is_symmetric_for(const MachinePath& machine) const;
  // How often the machine may draw, for the offers to be complete.
  std::uint32_t allowance(const MachinePath& machine) const;

  // For one of the known ranges.
  std::set<std::int64_t> offer(Range range, const MachinePath& machine,
                               const EarlierDraws& earlier) const;

 private:
  // The draws that fall in `values` are renamed to values of `names`.
  struct Cell {
    Range values;
    Range names;
  };

  void add_cells(Range gap);

  const DrawFacts* facts_;
  std::int64_t total_ = 0;  // Of draws in a run.
  std::int64_t spare_;      // So many more would still find names.
  std::vector<Cell> cells_;
  bool renames_across_ranges_ = false;
};

}  // namespace plateau::frontend
