// A batch of keys, unpacked so that one number can be read from all of them in a tight loop.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/store/state_codec.h"

namespace plateau::engine {

// The position of a state in its batch.
using Row = std::uint16_t;
constexpr std::size_t kMaxRows = 256;

// One number of every state in a batch.
struct Column {
  Field field;
  const Key* words;
};

class UnpackedKeys {
 public:
  // Makes earlier columns invalid.
  void use(const StateCodec& codec) {
    codec_ = &codec;
    words_.resize(codec.node_count() * kMaxRows);
  }

  // At most kMaxRows keys.
  void unpack(std::span<const Key> keys) {
    std::copy(keys.begin(), keys.end(), words_.begin());
    for (std::uint32_t node = 1; node < codec_->node_count(); ++node) {
      const Column ids = column(codec_->id_field(node));
      const Key* const by_id = codec_->words(node).by_id();
      Key* const words = &words_[node * kMaxRows];
#pragma GCC unroll 4
      for (std::size_t row = 0; row < keys.size(); ++row) {
        words[row] = by_id[ids.field.get(ids.words[row])];
      }
    }
  }

  const Key* keys() const { return words_.data(); }
  Column column(const Field& field) const { return {field, &words_[field.node * kMaxRows]}; }

 private:
  const StateCodec* codec_ = nullptr;
  std::vector<Key> words_;  // By node, and then by row.
};

}  // namespace plateau::engine
