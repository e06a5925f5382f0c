// Lossless compression of a global state into one Key.
//
// Each number gets the bits that it needs so far. If they fit in one word, that word is the key,
// and a step is a few masks and shifts. Otherwise groups of numbers share a word, each such word
// is interned, and the ids are packed in turn: the tree compression of Laarman, van de Pol and
// Weber ("Parallel recursive state compression for free", SPIN 2011) with packed words as nodes.
//
// A number that outgrows its bits, or a word that finds its table full, gives kMisfit. The owner
// then has the codec make room or, if keys would change, moves them to a wider codec.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/budget.h"
#include "engine/cell.h"
#include "engine/concurrent/key.h"
#include "engine/concurrent/word_table.h"
#include "engine/store/field.h"

namespace plateau::engine {

constexpr Key kMisfit = 0;

// Rewrites keys in place. False if some new key does not fit, and then they are spoilt.
using KeyConverter = std::function<bool(std::span<Key>)>;

struct CellDemand {
  Slot slot = 0;
  Range locals;
  Range queues;
};

// How numbers are put into words when one word is not enough.
struct Shape {
  static constexpr int kMinFanout = 2;

  // A lower one leaves more bits for the id of each interned word.
  int fanout = 3;
  // Queues go with the other queues, and not with their machine's local state.
  bool queues_apart = false;
};

class StateCodec {
 public:
  struct Place {
    Field local;
    Field queue;
  };

  // Cells are grouped in the order given. One that is not listed can only be empty.
  StateCodec(std::span<const CellDemand> demands, Shape shape);

  Slot slot_count() const { return static_cast<Slot>(places_.size() - 1); }
  const Place& place(Slot slot) const { return places_[slot < slot_count() ? slot : slot_count()]; }

  // The word of node 0 is the key. Parents come before their children.
  std::uint32_t node_count() const { return static_cast<std::uint32_t>(nodes_.size()); }
  const Field& id_field(std::uint32_t node) const { return nodes_[node]->id; }
  WordTable& words(std::uint32_t node) const { return nodes_[node]->words; }

  // Not beside any other use, these five.
  std::uint64_t interned_words() const;
  // The bits of the key that ids would use if there were that many times as many words.
  Key bits_of_ids(double growth) const;
  bool ran_out_of_ids() const;
  // Meets greater demands without changing any key, if it can.
  bool make_room(std::span<const CellDemand> demands, Budget& budget);
  // Shares out the bits of the key anew among the ids in it, if they can all have some to spare.
  // Returns how to convert an old key, or nothing.
  KeyConverter rebalance_ids();

  // Cells are indexed by slot. Decoding fills them all.
  Key encode(std::span<const Cell> cells) const;
  void decode(Key key, std::span<Cell> cells) const;
  LocalIndex local_in(Key key, Slot slot) const {
    const Field& field = place(slot).local;
    return field.get(word_of(key, field.node));
  }

 private:
  struct Node {
    explicit Node(Field id_field) : id(id_field), words(id.most) {}

    Field id;
    WordTable words;
  };

  // Numbers that stay in one word.
  using Bundle = std::vector<Number>;

  void lay_out(std::span<const Bundle> bundles, Field id, int fanout);
  void refill_word(std::span<const Number> numbers, std::uint32_t node);
  Key word_of(Key key, std::uint32_t index) const;

  std::vector<Place> places_;  // By slot, and then one of no bits for all further slots.
  std::vector<std::unique_ptr<Node>> nodes_;
};

}  // namespace plateau::engine
