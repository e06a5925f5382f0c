#include "engine/store/state_codec.h"

#include <bit>

namespace plateau::engine {
namespace {

constexpr int kMaxFieldBits = 31;

int bits_needed(const FieldDemand& demand) {
  const auto bits = static_cast<int>(std::bit_width(demand.value_count - 1));
  return std::min(bits + (demand.growing ? 1 : 0), kMaxFieldBits);
}

int bits_needed(std::span<const FieldDemand> demands) {
  int total = 0;
  for (const FieldDemand& demand : demands) total += bits_needed(demand);
  return total;
}

std::uint32_t mask_of(int bits) {
  return (std::uint32_t{1} << bits) - 1;
}

// The length of the first of `parts` runs of about equal bits. Leaves a field for each other run.
std::size_t first_run(std::span<const FieldDemand> demands, int parts) {
  if (parts == 1) return demands.size();
  const int share = bits_needed(demands) / parts;
  std::size_t length = 1;
  int bits = bits_needed(demands[0]);
  while (length + parts <= demands.size() && bits + bits_needed(demands[length]) / 2 < share) {
    bits += bits_needed(demands[length++]);
  }
  return length;
}

}  // namespace

StateCodec::StateCodec(std::span<const FieldDemand> demands, int fanout) {
  Field fields = 0;
  for (const FieldDemand& demand : demands) fields = std::max(fields, demand.field + 1);
  places_.resize(fields + 1);
  lay_out(demands, {}, fanout);
}

void StateCodec::lay_out(std::span<const FieldDemand> demands, Place in_parent, int fanout) {
  const auto index = static_cast<std::uint16_t>(nodes_.size());
  Node& node = *nodes_.emplace_back(std::make_unique<Node>());
  node.in_parent = in_parent;
  if (bits_needed(demands) <= kKeyBits) {
    pack(demands, index);
    return;
  }
  const int parts = std::min(fanout, static_cast<int>(demands.size()));
  const int id_bits = kKeyBits / parts;
  for (int part = 0; part < parts; ++part) {
    const std::size_t length = first_run(demands, parts - part);
    node.children.push_back(static_cast<std::uint16_t>(nodes_.size()));
    lay_out(demands.first(length),
            {mask_of(id_bits), index, static_cast<std::uint8_t>(part * id_bits)}, fanout);
    demands = demands.subspan(length);
  }
}

// Spare bits go round, twice as fast to growing fields, to put off the next change of layout.
void StateCodec::pack(std::span<const FieldDemand> demands, std::uint16_t node) {
  std::vector<int> widths;
  for (const FieldDemand& demand : demands) widths.push_back(bits_needed(demand));
  int spare = kKeyBits - bits_needed(demands);
  for (int turn = 0; turn < 2 * kMaxFieldBits; ++turn) {
    for (std::size_t index = 0; index < demands.size() && spare > 0; ++index) {
      if ((demands[index].growing || turn % 2 == 1) && widths[index] < kMaxFieldBits) {
        ++widths[index];
        --spare;
      }
    }
  }
  int shift = 0;
  for (std::size_t index = 0; index < demands.size(); ++index) {
    nodes_[node]->fields.push_back(demands[index].field);
    places_[demands[index].field] = {mask_of(widths[index]), node,
                                     static_cast<std::uint8_t>(shift)};
    shift += widths[index];
  }
}

bool StateCodec::ran_out_of_ids() const {
  return std::any_of(nodes_.begin() + 1, nodes_.end(), [](const std::unique_ptr<Node>& node) {
    return node->words.size() > node->in_parent.mask;
  });
}

Key StateCodec::encode(std::span<const std::uint32_t> values) const {
  for (std::size_t field = field_count(); field < values.size(); ++field) {
    if (values[field] != 0) return kMisfit;
  }
  return encode_node(*nodes_[0], values);
}

Key StateCodec::encode_node(const Node& node, std::span<const std::uint32_t> values) const {
  Key word = kKeyMark;
  bool fits = true;
  for (const Field field : node.fields) {
    fits &= values[field] <= places_[field].mask;
    word |= Key{values[field]} << places_[field].shift;
  }
  for (const std::uint16_t index : node.children) {
    Node& child = *nodes_[index];
    const Key child_word = encode_node(child, values);
    if (child_word == kMisfit) return kMisfit;
    const std::uint32_t id = child.intern(child_word);
    fits &= id <= child.in_parent.mask;
    word |= Key{id} << child.in_parent.shift;
  }
  return fits ? word : kMisfit;
}

void StateCodec::decode(Key key, std::span<std::uint32_t> values) const {
  decode_node(*nodes_[0], key, values);
}

void StateCodec::decode_node(const Node& node, Key word, std::span<std::uint32_t> values) const {
  for (const Field field : node.fields) values[field] = places_[field].get(word);
  for (const std::uint16_t index : node.children) {
    const Node& child = *nodes_[index];
    decode_node(child, child.words[child.in_parent.get(word)], values);
  }
}

}  // namespace plateau::engine
