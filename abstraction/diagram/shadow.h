// What a set of tuples shows on some of its levels, numbered 0, 1, 2, ... without being listed.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "abstraction/diagram/forest.h"

namespace plateau::abstraction::diagram {

class Shadow {
 public:
  using Index = std::uint32_t;
  // Which values of a level to keep. A level without one is left out.
  using Filter = std::function<bool(Value)>;

  // There is a filter for each level of the set, from 0 up.
  Shadow(const Forest& source, Node set, std::span<const Filter> filters);

  // Nothing if it is too large to make or to number.
  std::optional<Index> size() const { return size_; }

  // A tuple has the values of the kept levels, from the lowest up.
  std::optional<Index> index_of(std::span<const Value> tuple) const;
  void read(Index index, std::span<Value> tuple) const;

  std::uint64_t work() const { return forest_.work() + steps_; }
  std::size_t bytes() const { return forest_.bytes() + offsets_.bytes(); }

 private:
  struct TooLarge {};

  Node cast(const Forest& source, Node node, std::span<const Filter> filters,
            absl::flat_hash_map<Node, Node>& known);
  Index number(Node node);
  std::span<const Index> offsets(Node node) const { return offsets_[offset_lists_[node]]; }

  Forest forest_;
  Node root_ = kEmptySet;
  std::optional<Index> size_;
  // For each node, the number of tuples before each edge, and then of all.
  ListTable<Index> offsets_;
  std::vector<std::uint32_t> offset_lists_;
  std::uint64_t steps_ = 0;
};

}  // namespace plateau::abstraction::diagram
