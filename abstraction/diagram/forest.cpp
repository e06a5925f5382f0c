#include "abstraction/diagram/forest.h"

#include <algorithm>
#include <array>

#include "support/containers/make_room.h"

namespace plateau::abstraction::diagram {

Forest::Forest() {
  nodes_.intern({});
  nodes_.intern(std::array{Edge{0, kEmptySet}});  // No other node has such an edge.
}

Node Forest::make(std::span<const Edge> edges) {
  lookups_ += 2;
  edges_read_ += edges.size();
  return nodes_.intern(edges);
}

Node Forest::unite_nodes(Node first, Node second, std::size_t depth) {
  if (first == second) return first;
  const std::pair<Node, Node> key = std::minmax(first, second);
  ++lookups_;
  if (const auto known = unions_.find(key); known != unions_.end()) return known->second;

  if (depth == drafts_.size()) drafts_.emplace_back();
  std::vector<Edge>& draft = drafts_[depth];
  draft.clear();
  const std::span<const Edge> others = edges(second);
  auto other = others.begin();
  for (Edge edge : edges(first)) {
    while (other != others.end() && other->value < edge.value) draft.push_back(*other++);
    if (other != others.end() && other->value == edge.value) {
      edge.child = unite_nodes(edge.child, other->child, depth + 1);
      ++other;
    }
    draft.push_back(edge);
  }
  draft.insert(draft.end(), other, others.end());
  const Node result = make(draft);
  make_room_for_one(unions_);
  unions_.emplace(key, result);
  return result;
}

std::uint64_t Forest::count(Node node) const {
  absl::flat_hash_map<Node, std::uint64_t> known{{kEmptySet, 0}, {kLeaf, 1}};
  return count(node, known);
}

std::uint64_t Forest::count(Node node, absl::flat_hash_map<Node, std::uint64_t>& known) const {
  if (const auto found = known.find(node); found != known.end()) return found->second;
  std::uint64_t total = 0;
  for (const Edge& edge : edges(node)) {
    total += std::min(count(edge.child, known), UINT64_MAX - total);
  }
  return known[node] = total;
}

std::size_t Forest::bytes() const {
  return nodes_.bytes() + unions_.capacity() * sizeof(*unions_.begin());
}

}  // namespace plateau::abstraction::diagram
