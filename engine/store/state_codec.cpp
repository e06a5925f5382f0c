#include "engine/store/state_codec.h"

#include <algorithm>
#include <bit>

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
  Node& node = *nodes_.emplace_back(std::make_unique<Node>());
  node.id = id;
  node.parent = parent;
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

// Spare bits go round, twice as fast to growing numbers, to put off the next change of layout.
void StateCodec::fill_word(std::span<const CellDemand> demands, std::uint32_t node) {
  struct Number {
    Bits& bits;
    int width;
    bool growing;
  };
  std::vector<Number> numbers;
  for (const CellDemand& demand : demands) {
    Place& place = places_[demand.slot];
    place.node = node;
    numbers.push_back({place.local, bits_needed(demand.locals), demand.locals.growing});
    numbers.push_back({place.queue, bits_needed(demand.queues), demand.queues.growing});
  }
  int spare = kKeyBits - bits_needed(demands);
  for (int turn = 0; turn < 2 * kMaxNumberBits; ++turn) {
    for (Number& number : numbers) {
      if (spare > 0 && (number.growing || turn % 2 == 1) && number.width < kMaxNumberBits) {
        ++number.width;
        --spare;
      }
    }
  }
  int shift = 0;
  for (const Number& number : numbers) {
    number.bits = bits_at(shift, number.width);
    shift += number.width;
  }
}

bool StateCodec::ran_out_of_ids() const {
  return std::any_of(nodes_.begin() + 1, nodes_.end(), [](const std::unique_ptr<Node>& node) {
    return node->words.size() > node->id.most;
  });
}

Key StateCodec::encode(std::span<const Cell> cells) const {
  std::vector<Key> words(node_count(), kKeyMark);
  for (Slot slot = 0; slot < cells.size(); ++slot) {
    const Place& at = place(slot);
    if (!at.fits(cells[slot])) return kMisfit;
    words[at.node] |= at.local.placed(cells[slot].local) | at.queue.placed(cells[slot].queue);
  }
  return pack(words);
}

void StateCodec::decode(Key key, std::span<Cell> cells) const {
  for (Slot slot = 0; slot < cells.size(); ++slot) {
    cells[slot] = place(slot).get(word_of(key, place(slot).node));
  }
}

Key StateCodec::word_of(Key key, std::uint32_t index) const {
  if (index == 0) return key;
  const Node& node = *nodes_[index];
  return node.words[node.id.get(word_of(key, node.parent))];
}

Key StateCodec::with_new_or_deep_word(Key key, std::uint32_t index, Key word) const {
  while (index != 0) {
    Node& node = *nodes_[index];
    const std::uint32_t id = node.intern(word);
    if (id > node.id.most) return kMisfit;
    index = node.parent;
    word = node.id.put(word_of(key, index), id);
  }
  return word;
}

Key StateCodec::with_local(Key key, Slot slot, LocalIndex local) const {
  const Place& at = place(slot);
  if (key == kMisfit || local > at.local.most) return kMisfit;
  return with_word(key, at.node, at.local.put(word_of(key, at.node), local));
}

}  // namespace plateau::engine
