#include "engine/store/recoder.h"

#include <algorithm>

namespace plateau::engine {

Recoder::Recoder(const StateCodec& from, const StateCodec& to,
                 std::span<const std::vector<QueueIndex>> queue_maps)
    : from_(from), to_(to), queue_maps_(queue_maps), new_words_(to.node_count() * kMaxRows) {
  old_words_.use(from);
}

bool Recoder::operator()(std::span<Key> keys) {
  for (std::size_t start = 0; start < keys.size(); start += kMaxRows) {
    if (!recode_rows(keys.subspan(start, std::min(kMaxRows, keys.size() - start)))) return false;
  }
  return true;
}

bool Recoder::carry(const Field& from, const Field& to, const QueueIndex* map, std::size_t count) {
  const Key* const source = old_words_.column(from).words;
  Key* const target = &new_words_[to.node * kMaxRows];
  const auto carry_all = [=](auto&& change) {
    Key used = 0;
    for (std::size_t row = 0; row < count; ++row) {
      const Key value = change((source[row] >> from.shift) & from.most);
      used |= value;
      target[row] |= value << to.shift;
    }
    return used <= to.most;
  };
  if (map == nullptr) return carry_all([](Key value) { return value; });
  return carry_all([map](Key value) { return Key{map[value]}; });
}

bool Recoder::recode_rows(std::span<Key> keys) {
  const auto words_of = [&](std::uint32_t node) {
    return std::span(new_words_).subspan(node * kMaxRows, keys.size());
  };
  old_words_.unpack(keys);
  for (std::uint32_t node = 0; node < to_.node_count(); ++node) {
    std::fill_n(words_of(node).begin(), keys.size(), kKeyMark);
  }
  for (Slot slot = 0; slot < from_.slot_count(); ++slot) {
    const QueueIndex* map = slot < queue_maps_.size() ? queue_maps_[slot].data() : nullptr;
    if (!carry(from_.place(slot).local, to_.place(slot).local, nullptr, keys.size()) ||
        !carry(from_.place(slot).queue, to_.place(slot).queue, map, keys.size())) {
      return false;
    }
  }
  for (std::uint32_t node = to_.node_count() - 1; node > 0; --node) {
    const std::span<Key> ids = words_of(node);
    to_.words(node).intern_all(ids);
    const Field field = to_.id_field(node);
    const std::span<Key> parents = words_of(field.node);
    for (std::size_t row = 0; row < keys.size(); ++row) {
      if (ids[row] == WordTable::kFull) return false;
      parents[row] |= ids[row] << field.shift;
    }
  }
  std::copy_n(new_words_.begin(), keys.size(), keys.begin());
  return true;
}

}  // namespace plateau::engine
