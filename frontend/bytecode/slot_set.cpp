#include "frontend/bytecode/slot_set.h"

#include <algorithm>
#include <array>
#include <utility>

namespace plateau::frontend {
namespace {

constexpr std::size_t kLeafWords = 8;
constexpr std::size_t kChildren = 4;

// How many slots a node of this height covers.
constexpr std::size_t span_of(unsigned height) {
  return kLeafWords * 64 << (2 * height);
}

}  // namespace

struct SlotSet::Node {
  unsigned height = 0;
};

struct SlotSet::Leaf : Node {
  std::array<std::uint64_t, kLeafWords> words{};
};

struct SlotSet::Branch : Node {
  std::array<Link, kChildren> children;
};

struct SlotSet::Union {
  Link node;
  bool grew = false;
};

std::uint64_t SlotSet::rest_word(std::size_t slot) const {
  const Node* node = rest_.get();
  if (slot >= span_of(node->height)) return 0;
  while (node != nullptr && node->height > 0) {
    const std::size_t child = slot / span_of(node->height - 1) % kChildren;
    node = static_cast<const Branch*>(node)->children[child].get();
  }
  if (node == nullptr) return 0;
  return static_cast<const Leaf*>(node)->words[slot / kWordBits % kLeafWords];
}

SlotSet::Link SlotSet::with(const Link& node, unsigned height, std::size_t slot, bool present) {
  if (height == 0) {
    Leaf leaf = node ? static_cast<const Leaf&>(*node) : Leaf();
    std::uint64_t& word = leaf.words[slot / kWordBits % kLeafWords];
    const std::uint64_t bit = std::uint64_t{1} << slot % kWordBits;
    word = present ? word | bit : word & ~bit;
    return leaf.words == Leaf().words ? nullptr : std::make_shared<const Leaf>(leaf);
  }
  Branch branch = node ? static_cast<const Branch&>(*node) : Branch{{height}, {}};
  Link& child = branch.children[slot / span_of(height - 1) % kChildren];
  child = with(child, height - 1, slot, present);
  if (branch.children == Branch().children) return nullptr;
  return std::make_shared<const Branch>(std::move(branch));
}

SlotSet::Link SlotSet::raised(Link node, unsigned height) {
  while (node && node->height < height) {
    node = std::make_shared<const Branch>(Branch{{node->height + 1}, {node}});
  }
  return node;
}

void SlotSet::assign(std::size_t slot, bool present) {
  if (contains(slot) == present) return;
  if (slot < kWordBits) {
    first_ ^= std::uint64_t{1} << slot;
    return;
  }
  unsigned height = rest_ ? rest_->height : 0;
  while (slot >= span_of(height)) ++height;
  rest_ = with(raised(rest_, height), height, slot, present);
}

// Where both are equal it takes the other's node, so that sets which meet often come to share.
SlotSet::Union SlotSet::unite(const Link& own, const Link& other, std::uint64_t& work) {
  if (!other || own == other) return {own, false};
  if (!own) return {other, true};
  ++work;
  if (own->height == 0) {
    Leaf leaf = static_cast<const Leaf&>(*own);
    const auto& added = static_cast<const Leaf&>(*other).words;
    for (std::size_t i = 0; i < kLeafWords; ++i) leaf.words[i] |= added[i];
    const bool grew = leaf.words != static_cast<const Leaf&>(*own).words;
    if (leaf.words == added) return {other, grew};
    return {grew ? std::make_shared<const Leaf>(leaf) : own, grew};
  }
  const auto& mine = static_cast<const Branch&>(*own).children;
  const auto& added = static_cast<const Branch&>(*other).children;
  Branch branch{{own->height}, {}};
  bool grew = false;
  for (std::size_t i = 0; i < kChildren; ++i) {
    Union part = unite(mine[i], added[i], work);
    branch.children[i] = std::move(part.node);
    grew = grew || part.grew;
  }
  if (branch.children == added) return {other, grew};
  return {branch.children == mine ? own : std::make_shared<const Branch>(std::move(branch)), grew};
}

bool SlotSet::merge(const SlotSet& other, std::uint64_t& work) {
  const bool first_grew = (other.first_ & ~first_) != 0;
  first_ |= other.first_;
  if (!other.rest_ || other.rest_ == rest_) return first_grew;
  const unsigned height = std::max(rest_ ? rest_->height : 0, other.rest_->height);
  Union rest = unite(raised(rest_, height), raised(other.rest_, height), work);
  rest_ = std::move(rest.node);
  return first_grew || rest.grew;
}

}  // namespace plateau::frontend
