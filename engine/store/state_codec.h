// Lossless compression of a global state, a vector of small numbers, into one Key.
//
// Each field gets the bits that its values need so far. If they fit in one word, that word is the
// key, and a step is a few masks and shifts. Otherwise neighbouring fields share a word, each such
// word is interned, and the ids are packed in turn: the tree compression of Laarman, van de Pol and
// Weber ("Parallel recursive state compression for free", SPIN 2011) with packed words as nodes.
//
// A codec never changes its layout. A value that outgrows its bits gives kMisfit, and the owner
// moves its keys to a wider codec.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/concurrent/key_set.h"
#include "engine/concurrent/memo_table.h"
#include "engine/concurrent/stable_array.h"

namespace plateau::engine {

using Field = std::uint32_t;

constexpr Key kMisfit = 0;

struct FieldDemand {
  Field field = 0;
  std::uint32_t value_count = 1;
  bool growing = false;  // It should get bits to spare.
};

class StateCodec {
 public:
  class Reader;
  class Editor;

  static constexpr int kMaxFanout = 4;
  static constexpr int kMinFanout = 2;

  // Fields are grouped in the order given. One that is not listed can only be 0.
  // A lower fanout leaves more bits for the id of each interned word.
  StateCodec(std::span<const FieldDemand> demands, int fanout);

  std::size_t field_count() const { return places_.size() - 1; }
  bool is_nested() const { return nodes_.size() > 1; }
  bool ran_out_of_ids() const;

  // `values` is indexed by field. Decoding writes the first field_count() of them.
  Key encode(std::span<const std::uint32_t> values) const;
  void decode(Key key, std::span<std::uint32_t> values) const;

 private:
  // Some bits of a node's word.
  struct Place {
    std::uint32_t get(Key word) const { return static_cast<std::uint32_t>(word >> shift) & mask; }
    Key put(Key word, std::uint32_t value) const {
      return (word & ~(Key{mask} << shift)) | (Key{value} << shift);
    }

    std::uint32_t mask = 0;
    std::uint16_t node = 0;
    std::uint8_t shift = 0;
  };

  // Node 0 is the root, whose word is the key. Parents come before their children.
  struct Node {
    std::uint32_t intern(Key word) {
      return ids.intern(word, [&] { return words.append([word](Key& slot) { slot = word; }); });
    }

    Place in_parent;
    std::vector<Field> fields;
    std::vector<std::uint16_t> children;
    StableArray<Key> words;
    MemoTable ids;
  };

  const Place& place_of(Field field) const {
    return places_[std::min<std::size_t>(field, field_count())];
  }

  void lay_out(std::span<const FieldDemand> demands, Place in_parent, int fanout);
  void pack(std::span<const FieldDemand> demands, std::uint16_t node);
  Key encode_node(const Node& node, std::span<const std::uint32_t> values) const;
  void decode_node(const Node& node, Key word, std::span<std::uint32_t> values) const;

  Key word_of(std::uint16_t node, Key key) const {
    if (node == 0) return key;
    const Node& inner = *nodes_[node];
    const Place& place = inner.in_parent;
    return inner.words[place.get(place.node == 0 ? key : word_of(place.node, key))];
  }

  Key with_word(std::uint16_t node, Key word, Key key) const {
    while (node != 0) {
      Node& inner = *nodes_[node];
      const std::uint32_t id = inner.intern(word);
      if (id > inner.in_parent.mask) return kMisfit;
      node = inner.in_parent.node;
      word = inner.in_parent.put(word_of(node, key), id);
    }
    return word;
  }

  std::vector<Place> places_;  // By field, and then one of no bits for all further fields.
  std::vector<std::unique_ptr<Node>> nodes_;
};

// Reads the fields of one key after another. One for each thread.
class StateCodec::Reader {
 public:
  explicit Reader(const StateCodec& codec) : codec_(codec), words_(codec.nodes_.size()) {}

  void load(Key key) {
    words_[0] = key;
    for (std::size_t index = 1; index < words_.size(); ++index) {
      const Node& node = *codec_.nodes_[index];
      words_[index] = node.words[node.in_parent.get(words_[node.in_parent.node])];
    }
  }

  Key key() const { return words_[0]; }

  std::uint32_t operator[](Field field) const {
    const Place& place = codec_.place_of(field);
    return place.get(words_[place.node]);
  }

 private:
  const StateCodec& codec_;
  std::vector<Key> words_;
};

// Makes the key that differs from another in a few fields.
class StateCodec::Editor {
 public:
  Editor(const StateCodec& codec, Key key) : codec_(codec), key_(key), word_(key) {}

  void set(Field field, std::uint32_t value) {
    const Place& place = codec_.place_of(field);
    if (place.node != node_) {
      key_ = finish();
      fits_ = key_ != kMisfit;
      if (!fits_) return;
      node_ = place.node;
      word_ = codec_.word_of(node_, key_);
    }
    fits_ &= value <= place.mask;
    word_ = place.put(word_, value);
  }

  Key finish() const { return fits_ ? codec_.with_word(node_, word_, key_) : kMisfit; }

 private:
  const StateCodec& codec_;
  Key key_;
  Key word_;  // The open node's word, with the changes that key_ lacks.
  std::uint16_t node_ = 0;
  bool fits_ = true;
};

}  // namespace plateau::engine
