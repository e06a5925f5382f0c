// Lossless compression of a global state into one Key.
//
// Each number gets the bits that it needs so far. If they fit in one word, that word is the key,
// and a step is a few masks and shifts. Otherwise neighbouring cells share a word, each such word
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
#include "engine/concurrent/key_set.h"
#include "engine/concurrent/word_table.h"

namespace plateau::engine {

constexpr Key kMisfit = 0;

struct CellDemand {
  struct Range {
    std::uint32_t count = 1;
    bool growing = false;  // It should get bits to spare.
  };

  Slot slot = 0;
  Range locals;
  Range queues;
};

// A key with up to two changed words that are still to be interned. Node 0 means no change.
struct Draft {
  Key key = kMisfit;
  std::uint32_t first_node = 0;
  std::uint32_t second_node = 0;
  Key first_word = 0;
  Key second_word = 0;
};

class StateCodec {
 public:
  // Some bits of a word.
  struct Bits {
    std::uint32_t get(Key word) const { return static_cast<std::uint32_t>(word >> shift) & most; }
    Key placed(std::uint32_t value) const { return Key{value} << shift; }
    Key put(Key word, std::uint32_t value) const { return (word & others) | placed(value); }

    std::uint32_t most = 0;
    std::uint32_t shift = 0;
    Key others = ~Key{0};
  };

  struct Place {
    Cell get(Key word) const { return {local.get(word), queue.get(word)}; }
    Key placed(Cell cell) const { return local.placed(cell.local) | queue.placed(cell.queue); }
    bool fits(Cell cell) const {
      return ((cell.local & ~local.most) | (cell.queue & ~queue.most)) == 0;
    }

    Bits local;
    Bits queue;
    std::uint32_t node = 0;  // Whose word it is in. The word of node 0 is the key.
  };

  static constexpr int kMaxFanout = 3;
  static constexpr int kMinFanout = 2;

  // Cells are grouped in the order given. One that is not listed can only be empty.
  // A lower fanout leaves more bits for the id of each interned word.
  StateCodec(std::span<const CellDemand> demands, int fanout);

  Slot slot_count() const { return static_cast<Slot>(places_.size() - 1); }
  const Place& place(Slot slot) const { return places_[slot < slot_count() ? slot : slot_count()]; }
  std::size_t node_count() const { return nodes_.size(); }
  bool ran_out_of_ids() const;

  // Meets greater demands without changing any key, if it can. Not beside any other use.
  bool make_room(std::span<const CellDemand> demands, Budget& budget);

  // Shares out the bits of the key anew among the ids in it, if they can all have some to spare.
  // Returns how to convert an old key, or nothing. Not beside any other use.
  std::function<Key(Key)> rebalance_ids();

  // Cells are indexed by slot. Decoding fills them all.
  Key encode(std::span<const Cell> cells) const;
  void decode(Key key, std::span<Cell> cells) const;

  // From a key to the word of each node.
  void unpack(Key key, std::span<Key> words) const {
    words[0] = key;
    for (std::size_t index = 1; index < words.size(); ++index) {
      const Node& node = *nodes_[index];
      words[index] = node.words[node.id.get(words[node.parent])];
    }
  }

  // And back, from words that hold only kKeyMark and their cells.
  Key pack(std::span<Key> words) const {
    for (std::size_t index = words.size() - 1; index > 0; --index) {
      Node& node = *nodes_[index];
      const std::uint32_t id = node.words.intern(words[index]);
      if (id == WordTable::kFull) return kMisfit;
      words[node.parent] |= node.id.placed(id);
    }
    return words[0];
  }

  Key finish(const Draft& draft) const {
    if (draft.first_node == 0) return draft.key;
    const Key key = with_word(draft.key, draft.first_node, draft.first_word);
    if (draft.second_node == 0 || key == kMisfit) return key;
    return with_word(key, draft.second_node, draft.second_word);
  }

  // Worth a burst before finishing many drafts, once the word tables are too large for a cache.
  bool wants_prefetch() const;
  void prefetch(std::span<const Draft> drafts) const;

  // For rarer steps. Passes kMisfit on.
  Key with_local(Key key, Slot slot, LocalIndex local) const;

 private:
  // Parents come before their children.
  struct Node {
    Node(Bits id_bits, std::uint32_t parent_node)
        : id(id_bits), parent(parent_node), words(id.most) {}

    Bits id;
    std::uint32_t parent;
    WordTable words;
  };

  // The key with the word of one node replaced.
  Key with_word(Key key, std::uint32_t index, Key word) const {
    if (index == 0) return word;
    Node& node = *nodes_[index];
    const std::uint32_t id = node.words.intern(word);
    if (id == WordTable::kFull) [[unlikely]] {
      return kMisfit;
    }
    return node.parent == 0 ? node.id.put(key, id) : with_deep_id(key, node, id);
  }

  void lay_out(std::span<const CellDemand> demands, std::uint32_t parent, Bits id, int fanout);
  void fill_word(std::span<const CellDemand> demands, std::uint32_t node);
  Key word_of(Key key, std::uint32_t index) const;
  void refill_word(std::span<const CellDemand> demands, std::uint32_t node);
  Key with_deep_id(Key key, const Node& node, std::uint32_t id) const;

  std::vector<Place> places_;  // By slot, and then one of no bits for all further slots.
  std::vector<std::unique_ptr<Node>> nodes_;
};

}  // namespace plateau::engine
