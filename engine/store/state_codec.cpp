#include "engine/store/state_codec.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace plateau::engine {
namespace {

using Bundles = std::span<const std::vector<Number>>;

std::vector<Number> numbers_of(Bundles bundles) {
  std::vector<Number> numbers;
  for (const auto& bundle : bundles) numbers.insert(numbers.end(), bundle.begin(), bundle.end());
  return numbers;
}

bool has_no_ids_left(const WordTable& words) {
  return words.is_full() && !words.can_grow();
}

// The length of the first of `parts` runs of about equal bits. Leaves a bundle for each other run.
std::size_t first_run(Bundles bundles, int parts) {
  if (parts == 1) return bundles.size();
  const int share = bits_needed(numbers_of(bundles)) / parts;
  int bits = bits_needed(bundles[0]);
  std::size_t length = 1;
  for (; length + parts <= bundles.size(); ++length) {
    const int next = bits_needed(bundles[length]);
    if (bits + next / 2 >= share) break;
    bits += next;
  }
  return length;
}

}  // namespace

StateCodec::StateCodec(std::span<const CellDemand> demands, Shape shape) {
  Slot slots = 0;
  for (const CellDemand& demand : demands) slots = std::max(slots, demand.slot + 1);
  places_.resize(slots + 1);
  std::vector<Bundle> bundles(demands.size() * (shape.queues_apart ? 2 : 1));
  const std::size_t first_queue = bundles.size() - demands.size();
  for (std::size_t index = 0; index < demands.size(); ++index) {
    Place& place = places_[demands[index].slot];
    bundles[index].push_back({&place.local, demands[index].locals});
    bundles[first_queue + index].push_back({&place.queue, demands[index].queues});
  }
  lay_out(bundles, {}, shape.fanout);
}

void StateCodec::lay_out(std::span<const Bundle> bundles, Field id, int fanout) {
  const std::uint32_t index = node_count();
  nodes_.push_back(std::make_unique<Node>(id));
  if (const std::vector<Number> numbers = numbers_of(bundles); bits_needed(numbers) <= kKeyBits) {
    share_word(numbers, index);
    return;
  }
  const int parts = std::min(fanout, static_cast<int>(bundles.size()));
  const int id_bits = kKeyBits / parts;
  for (int part = 0; part < parts; ++part) {
    const std::size_t length = first_run(bundles, parts - part);
    lay_out(bundles.first(length), Field::at(index, part * id_bits, id_bits), fanout);
    bundles = bundles.subspan(length);
  }
}

KeyConverter StateCodec::rebalance_ids() {
  std::vector<Node*> children;
  std::vector<Number> ids;
  std::vector<std::pair<Field, Field>> moves;
  for (const std::unique_ptr<Node>& node : std::span(nodes_).subspan(1)) {
    const bool may_widen = node->id.node == 0 && std::popcount(node->id.most) < Field::kMaxWidth;
    if (has_no_ids_left(node->words) && !may_widen) return {};
    if (node->id.node != 0) continue;
    children.push_back(node.get());
    ids.push_back({&node->id, {node->words.used_ids(), true}});
    moves.emplace_back(node->id, Field{});
  }
  if (bits_needed(ids) > kKeyBits) return {};
  share_word(ids, 0);
  for (std::size_t index = 0; index < children.size(); ++index) {
    moves[index].second = children[index]->id;
    children[index]->words.set_last_id(children[index]->id.most);
  }
  return [moves](std::span<Key> keys) {
    for (Key& key : keys) {
      Key moved = kKeyMark;
      for (const auto& [from, to] : moves) moved |= to.placed(from.get(key));
      key = moved;
    }
    return true;
  };
}

std::uint64_t StateCodec::interned_words() const {
  std::uint64_t total = 0;
  for (const auto& node : std::span(nodes_).subspan(1)) total += node->words.used_ids();
  return total;
}

Key StateCodec::bits_of_ids(double growth) const {
  Key bits = kKeyMark;
  for (const auto& node : std::span(nodes_).subspan(1)) {
    const auto ids = static_cast<std::uint64_t>(node->words.used_ids() * growth);
    if (node->id.node == 0) bits |= ((std::bit_ceil(ids) - 1) & node->id.most) << node->id.shift;
  }
  return bits;
}

bool StateCodec::ran_out_of_ids() const {
  return std::any_of(nodes_.begin() + 1, nodes_.end(), [](const std::unique_ptr<Node>& node) {
    return has_no_ids_left(node->words);
  });
}

bool StateCodec::make_room(std::span<const CellDemand> demands, Budget& budget) {
  if (node_count() == 1 || ran_out_of_ids()) return false;
  std::vector<std::vector<Number>> by_node(node_count());
  std::vector<bool> is_outgrown(node_count());
  for (const CellDemand& demand : demands) {
    Place& at = places_[std::min(demand.slot, slot_count())];
    for (const Number number : {Number{&at.local, demand.locals}, {&at.queue, demand.queues}}) {
      by_node[number.field->node].push_back(number);
      if (number.range.count - 1 > number.field->most) is_outgrown[number.field->node] = true;
    }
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

void StateCodec::refill_word(std::span<const Number> numbers, std::uint32_t node) {
  std::vector<Field> before;
  before.reserve(numbers.size());
  for (const Number& number : numbers) before.push_back(*number.field);
  // Cells that were laid out in advance, and are still not asked for, give up their bits.
  for (Place& place : places_) {
    for (Field* field : {&place.local, &place.queue}) {
      if (field->node == node) *field = Field::at(node, 0, 0);
    }
  }
  share_word(numbers, node);
  nodes_[node]->words.rewrite([&](Key old_word) {
    Key word = kKeyMark;
    for (std::size_t index = 0; index < numbers.size(); ++index) {
      word |= numbers[index].field->placed(before[index].get(old_word));
    }
    return word;
  });
}

Key StateCodec::encode(std::span<const Cell> cells) const {
  std::vector<Key> words(node_count(), kKeyMark);
  for (Slot slot = 0; slot < cells.size(); ++slot) {
    const auto& [local, queue] = place(slot);
    if (cells[slot].local > local.most || cells[slot].queue > queue.most) return kMisfit;
    words[local.node] |= local.placed(cells[slot].local);
    words[queue.node] |= queue.placed(cells[slot].queue);
  }
  for (std::uint32_t index = node_count() - 1; index > 0; --index) {
    Node& node = *nodes_[index];
    const std::uint32_t id = node.words.intern(words[index]);
    if (id == WordTable::kFull) return kMisfit;
    words[node.id.node] |= node.id.placed(id);
  }
  return words[0];
}

void StateCodec::decode(Key key, std::span<Cell> cells) const {
  for (Slot slot = 0; slot < cells.size(); ++slot) {
    const auto& [local, queue] = place(slot);
    cells[slot] = {local.get(word_of(key, local.node)), queue.get(word_of(key, queue.node))};
  }
}

Key StateCodec::word_of(Key key, std::uint32_t index) const {
  if (index == 0) return key;
  const Node& node = *nodes_[index];
  return node.words.by_id()[node.id.get(word_of(key, node.id.node))];
}

}  // namespace plateau::engine
