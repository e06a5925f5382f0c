#include "abstraction/bulk/ends.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <tuple>
#include <utility>

namespace plateau::abstraction::bulk {
namespace {

using diagram::Level;
using diagram::Node;

struct Position {
  Level level;
  diagram::Value value;
};

// A machine and one of its wires, in either order.
bool are_partners(const Component& first, const Component& second) {
  return &first.machine() == &second.machine() && first.is_wire() != second.is_wire();
}

// A depth-first search for a path of values that may all rest. Whether a wire does depends on its
// machine, so the search carries along those values above it that still have a partner below.
class EndFinder {
 public:
  EndFinder(const diagram::Forest& forest, const std::vector<Component>& levels)
      : forest_(forest), levels_(levels) {
    for (const Component& each : levels) {
      const auto partner = std::find_if(levels.begin(), levels.end(), [&](const Component& other) {
        return are_partners(each, other);
      });
      lowest_partners_.push_back(static_cast<Level>(partner - levels.begin()));
    }
  }

  bool finds(Level above, Node node, bool is_bad, const std::vector<Position>& open) {
    if (above == 0) return is_bad;
    if (!seen_.emplace(node, is_bad, contexts_.intern(open)).second) return false;
    if (seen_.size() > 2 * std::size_t{forest_.size()} + kMostFurtherVisits) return true;
    const Level level = above - 1;
    std::vector<Position> later;
    for (const diagram::Edge& edge : forest_.edges(node)) {
      const Position here{level, edge.value};
      const auto moves_with = [&](Position other) { return can_take(here, other); };
      if (!levels_[level].may_rest(edge.value)) continue;
      if (std::any_of(open.begin(), open.end(), moves_with)) continue;
      later = open;
      later.push_back(here);
      std::erase_if(later, [&](Position each) { return !matters_below(each, level); });
      if (finds(level, edge.child, is_bad || must_not_end(here), later)) return true;
    }
    return false;
  }

 private:
  static constexpr std::size_t kMostFurtherVisits = 200'000;

  engine::Cell cell_at(Position position) const {
    return levels_[position.level].cell(position.value);
  }

  bool must_not_end(Position position) const {
    const engine::Automaton& machine = levels_[position.level].machine();
    return (machine.traits(cell_at(position).local) & engine::kMustNotEnd) != 0;
  }

  bool can_take(Position taker, Position wire) const {
    if (!are_partners(levels_[taker.level], levels_[wire.level])) return false;
    if (levels_[taker.level].is_wire()) std::swap(taker, wire);
    return levels_[taker.level].mailbox().accepts_any(cell_at(taker).local, cell_at(wire).queue);
  }

  bool matters_below(Position position, Level level) const {
    return lowest_partners_[position.level] < level &&
           (!levels_[position.level].is_wire() || cell_at(position).queue != engine::kEmptyQueue);
  }

  const diagram::Forest& forest_;
  const std::vector<Component>& levels_;
  std::vector<Level> lowest_partners_;
  diagram::ListTable<Position> contexts_;
  absl::flat_hash_set<std::tuple<Node, bool, std::uint32_t>> seen_;
};

}  // namespace

bool may_end_badly(const diagram::Forest& forest, Node states,
                   const std::vector<Component>& levels) {
  return std::any_of(levels.begin(), levels.end(),
                     [](const Component& each) { return each.has_what_must_not_end(); }) &&
         EndFinder(forest, levels).finds(static_cast<Level>(levels.size()), states, false, {});
}

}  // namespace plateau::abstraction::bulk
