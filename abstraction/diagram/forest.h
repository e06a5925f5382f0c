// Multi-valued decision diagrams: sets of tuples, with equal parts stored once.
//
// A node at level n is a set of tuples of n + 1 values. No level is skipped, edges are sparse and
// sorted, and a level's values need not be known in advance. Nothing is freed before the forest is.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "abstraction/diagram/list_table.h"

namespace plateau::abstraction::diagram {

using Level = std::uint32_t;
using Value = std::uint32_t;
using Node = std::uint32_t;

constexpr Node kEmptySet = 0;
constexpr Node kLeaf = 1;  // Below level 0: the set of the empty tuple.

struct Edge {
  Value value;
  Node child;
};

class Forest {
 public:
  Forest();

  // The edges are sorted by value, and none leads to the empty set.
  Node make(std::span<const Edge> edges);
  // Valid for as long as the forest is.
  std::span<const Edge> edges(Node node) const { return nodes_[node]; }

  Node unite(Node first, Node second) {
    if (first == second || second == kEmptySet) return first;
    return first == kEmptySet ? second : unite_nodes(first, second, 0);
  }

  // The number of tuples, or the greatest number if there are more.
  std::uint64_t count(Node node) const;

  std::uint32_t size() const { return nodes_.size(); }
  std::size_t bytes() const;
  std::uint64_t work() const { return edges_read_ / 4 + 4 * lookups_; }

 private:
  Node unite_nodes(Node first, Node second, std::size_t depth);
  std::uint64_t count(Node node, absl::flat_hash_map<Node, std::uint64_t>& known) const;

  ListTable<Edge> nodes_;
  absl::flat_hash_map<std::pair<Node, Node>, Node> unions_;
  std::deque<std::vector<Edge>> drafts_;  // One for each depth of a union.
  std::uint64_t edges_read_ = 0;
  std::uint64_t lookups_ = 0;
};

}  // namespace plateau::abstraction::diagram
