#include "abstraction/diagram/shadow.h"

#include <algorithm>

#include "support/containers/make_room.h"

namespace plateau::abstraction::diagram {
namespace {

constexpr std::uint64_t kMostShadowWork = 30'000'000;
constexpr std::uint64_t kMostShadowTuples = 50'000'000;
constexpr std::uint32_t kNotNumbered = UINT32_MAX;

}  // namespace

Shadow::Shadow(const Forest& source, Node set, std::span<const Filter> filters) {
  try {
    absl::flat_hash_map<Node, Node> known;
    root_ = cast(source, set, filters, known);
    offset_lists_.resize(forest_.size(), kNotNumbered);
    size_ = number(root_);
  } catch (const TooLarge&) {
    size_.reset();
  }
}

Node Shadow::cast(const Forest& source, Node node, std::span<const Filter> filters,
                  absl::flat_hash_map<Node, Node>& known) {
  if (node == kEmptySet) return kEmptySet;
  if (std::none_of(filters.begin(), filters.end(), [](const Filter& each) { return !!each; })) {
    return kLeaf;
  }
  steps_ += 2;
  if (const auto found = known.find(node); found != known.end()) return found->second;
  if (work() > kMostShadowWork) throw TooLarge{};
  const Filter& keeps = filters.back();
  std::vector<Edge> kept;
  Node result = kEmptySet;
  for (const Edge& edge : source.edges(node)) {
    if (keeps && !keeps(edge.value)) continue;
    const Node child = cast(source, edge.child, filters.first(filters.size() - 1), known);
    if (!keeps) {
      result = forest_.unite(result, child);
    } else if (child != kEmptySet) {
      kept.push_back({edge.value, child});
    }
  }
  if (keeps) result = forest_.make(kept);
  make_room_for_one(known);
  known.emplace(node, result);
  return result;
}

Shadow::Index Shadow::number(Node node) {
  if (node == kLeaf) return 1;
  if (offset_lists_[node] == kNotNumbered) {
    std::vector<Index> before{0};
    for (const Edge& edge : forest_.edges(node)) {
      before.push_back(before.back() + number(edge.child));
      if (before.back() > kMostShadowTuples) throw TooLarge{};
    }
    offset_lists_[node] = offsets_.intern(before);
  }
  return offsets(node).back();
}

std::optional<Shadow::Index> Shadow::index_of(std::span<const Value> tuple) const {
  Index index = 0;
  Node node = root_;
  for (auto value = tuple.rbegin(); value != tuple.rend(); ++value) {
    const std::span<const Edge> edges = forest_.edges(node);
    const auto edge = std::ranges::lower_bound(edges, *value, {}, &Edge::value);
    if (edge == edges.end() || edge->value != *value) return std::nullopt;
    index += offsets(node)[edge - edges.begin()];
    node = edge->child;
  }
  return index;
}

void Shadow::read(Index index, std::span<Value> tuple) const {
  Node node = root_;
  for (auto value = tuple.rbegin(); value != tuple.rend(); ++value) {
    const std::span<const Index> before = offsets(node);
    const auto last = std::upper_bound(before.begin(), before.end(), index) - 1;
    const Edge edge = forest_.edges(node)[last - before.begin()];
    index -= *last;
    *value = edge.value;
    node = edge.child;
  }
}

}  // namespace plateau::abstraction::diagram
