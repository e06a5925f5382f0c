#include "engine/store/state_codec.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace plateau::engine {
namespace {

constexpr int kMaxNumberBits = 31;

int bits_needed(const CellDemand::Range& range) {
  const auto bits = static_cast<int>(std::bit_width(range.count - 1));
  return std::min(bits + (range.growing ? 1 : 0), kMaxNumberBits);
}

int bits_needed(std::span<const CellDemand> demands) {
  int total = 0;
  for (const CellDemand& cell : demands)
    total += bits_needed(cell.locals) + bits_needed(cell.queues);
  return total;
}

StateCodec::Bits bits_at(int shift, int width) {
  const std::uint32_t most = (std::uint32_t{1} << width) - 1;
  return {most, static_cast<std::uint32_t>(shift), ~(Key{most} << shift)};
}

struct Number {
  StateCodec::Bits* bits;
  CellDemand::Range range;
};

// Each number gets what it needs. To put off the next change of layout, the rest is shared out in
// proportion to the widths, since a number that is large is the likeliest to grow.
void share_word(std::span<const Number> numbers) {
  std::vector<int> widths;
  int spare = kKeyBits;
  for (const Number& number : numbers) spare -= widths.emplace_back(bits_needed(number.range));
  const auto claim = [&](std::size_t index) {
    const int needed = bits_needed(numbers[index].range);
    return widths[index] == kMaxNumberBits ? 0.0 : (needed + 1.0) / (widths[index] - needed + 0.5);
  };
  for (; spare > 0; --spare) {
    std::size_t best = 0;
    for (std::size_t index = 1; index < widths.size(); ++index) {
      if (claim(index) > claim(best)) best = index;
    }
    if (widths.empty() || widths[best] == kMaxNumberBits) break;
    ++widths[best];
  }
  int shift = 0;
  for (std::size_t index = 0; index < widths.size(); ++index) {
    *numbers[index].bits = bits_at(shift, widths[index]);
    shift += widths[index];
  }
}

bool has_no_ids_left(const WordTable& words) {
  return words.is_full() && !words.can_grow();
}

// The length of the first of `parts` runs of about equal bits. Leaves a cell for each other run.
std::size_t first_run(std::span<const CellDemand> demands, int parts) {
  if (parts == 1) return demands.size();
  const int share = bits_needed(demands) / parts;
  int bits = bits_needed(demands.first(1));
  std::size_t length = 1;
  for (; length + parts <= demands.size(); ++length) {
    const int next = bits_needed(demands.subspan(length, 1));
    if (bits + next / 2 >= share) break;
    bits += next;
  }
  return length;
}

}  // namespace

StateCodec::StateCodec(std::span<const CellDemand> demands, int fanout) {
  Slot slots = 0;
  for (const CellDemand& demand : demands) slots = std::max(slots, demand.slot + 1);
  places_.resize(slots + 1);
  lay_out(demands, 0, {}, fanout);
}

void StateCodec::lay_out(std::span<const CellDemand> demands, std::uint32_t parent, Bits id,
                         int fanout) {
  const auto index = static_cast<std::uint32_t>(nodes_.size());
  nodes_.push_back(std::make_unique<Node>(id, parent));
  if (bits_needed(demands) <= kKeyBits) {
    fill_word(demands, index);
    return;
  }
  const int parts = std::min(fanout, static_cast<int>(demands.size()));
  const int id_bits = kKeyBits / parts;
  for (int part = 0; part < parts; ++part) {
    const std::size_t length = first_run(demands, parts - part);
    lay_out(demands.first(length), index, bits_at(part * id_bits, id_bits), fanout);
    demands = demands.subspan(length);
  }
}

void StateCodec::fill_word(std::span<const CellDemand> demands, std::uint32_t node) {
  std::vector<Number> numbers;
  for (const CellDemand& demand : demands) {
    Place& place = places_[demand.slot];
    place.node = node;
    numbers.push_back({&place.local, demand.locals});
    numbers.push_back({&place.queue, demand.queues});
  }
  share_word(numbers);
}

std::function<Key(Key)> StateCodec::rebalance_ids() {
  std::vector<Node*> children;
  std::vector<Number> ids;
  std::vector<std::pair<Bits, Bits>> moves;
  int needed = 0;
  for (const std::unique_ptr<Node>& node : std::span(nodes_).subspan(1)) {
    if (node->parent != 0) {
      if (has_no_ids_left(node->words)) return {};
      continue;
    }
    children.push_back(node.get());
    ids.push_back({&node->id, {node->words.used_ids(), true}});
    moves.emplace_back(node->id, Bits{});
    needed += bits_needed(ids.back().range);
    if (has_no_ids_left(node->words) && node->id.most == bits_at(0, kMaxNumberBits).most) return {};
  }
  if (needed > kKeyBits) return {};
  share_word(ids);
  for (std::size_t index = 0; index < children.size(); ++index) {
    moves[index].second = children[index]->id;
    children[index]->words.set_last_id(children[index]->id.most);
  }
  return [moves](Key key) {
    Key moved = kKeyMark;
    for (const auto& [from, to] : moves) moved |= to.placed(from.get(key));
    return moved;
  };
}

bool StateCodec::ran_out_of_ids() const {
  return std::any_of(nodes_.begin() + 1, nodes_.end(), [](const std::unique_ptr<Node>& node) {
    return has_no_ids_left(node->words);
  });
}

bool StateCodec::make_room(std::span<const CellDemand> demands, Budget& budget) {
  if (node_count() == 1 || ran_out_of_ids()) return false;
  std::vector<std::vector<CellDemand>> by_node(node_count());
  std::vector<bool> is_outgrown(node_count());
  for (const CellDemand& demand : demands) {
    const Place& at = place(demand.slot);
    by_node[at.node].push_back(demand);
    if (!at.fits({demand.locals.count - 1, demand.queues.count - 1})) is_outgrown[at.node] = true;
  }
  for (std::uint32_t node = 0; node < node_count(); ++node) {
    if (is_outgrown[node] && (node == 0 || bits_needed(by_node[node]) > kKeyBits)) return false;
  }
  for (std::uint32_t node = 1; node < node_count(); ++node) {
    WordTable& words = nodes_[node]->words;
    if (is_outgrown[node] || words.is_full()) budget.reserve(words.bytes());
    if (is_outgrown[node]) refill_word(by_node[node], node);
    if (words.is_full()) words.grow();
  }
  return true;
}

void StateCodec::refill_word(std::span<const CellDemand> demands, std::uint32_t node) {
  const std::vector<Place> before = places_;
  // Cells that were laid out in advance, and are still not asked for, give up their bits.
  for (Place& place : places_) {
    if (place.node == node) place = {.node = node};
  }
  fill_word(demands, node);
  nodes_[node]->words.rewrite([&](Key old_word) {
    Key word = kKeyMark;
    for (const CellDemand& demand : demands) {
      word |= places_[demand.slot].placed(before[demand.slot].get(old_word));
    }
    return word;
  });
}

Key StateCodec::encode(std::span<const Cell> cells) const {
  std::vector<Key> words(node_count(), kKeyMark);
  for (Slot slot = 0; slot < cells.size(); ++slot) {
    const Place& at = place(slot);
    if (!at.fits(cells[slot])) return kMisfit;
    words[at.node] |= at.placed(cells[slot]);
  }
  return pack(words);
}

void StateCodec::decode(Key key, std::span<Cell> cells) const {
  for (Slot slot = 0; slot < cells.size(); ++slot) {
    cells[slot] = place(slot).get(word_of(key, place(slot).node));
  }
}

bool StateCodec::wants_prefetch() const {
  constexpr std::size_t kCachedBytes = 512 << 10;
  return std::any_of(nodes_.begin(), nodes_.end(), [](const std::unique_ptr<Node>& node) {
    return node->words.bytes() > kCachedBytes;
  });
}

void StateCodec::prefetch(std::span<const Draft> drafts) const {
  for (const Draft& draft : drafts) {
    nodes_[draft.first_node]->words.prefetch(draft.first_word);
    nodes_[draft.second_node]->words.prefetch(draft.second_word);
  }
}

Key StateCodec::word_of(Key key, std::uint32_t index) const {
  if (index == 0) return key;
  const Node& node = *nodes_[index];
  return node.words[node.id.get(word_of(key, node.parent))];
}

Key StateCodec::with_deep_id(Key key, const Node& node, std::uint32_t id) const {
  return with_word(key, node.parent, node.id.put(word_of(key, node.parent), id));
}

Key StateCodec::with_local(Key key, Slot slot, LocalIndex local) const {
  const Place& at = place(slot);
  if (key == kMisfit || local > at.local.most) return kMisfit;
  return with_word(key, at.node, at.local.put(word_of(key, at.node), local));
}

}  // namespace plateau::engine
