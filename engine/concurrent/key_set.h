// The set of visited states: exact, concurrent, and as a rule five to eight bytes a key.
//
// Open addressing by cache lines, as in Laarman, van de Pol and Weber, "Boosting multi-core
// reachability performance with shared hash tables" (FMCAD 2010). It stores neither the bits that
// no key uses nor those that a key's place implies, as in Cleary, "Compact hash tables using
// bidirectional linear probing" (IEEE Transactions on Computers, 1984); see KeyGeometry. Entries
// never move, so a look-up takes no lock; a new key locks its line for three stores.
//
// The set does not count its keys, which would be a shared counter. Its owner keeps it within
// capacity(). It refuses a key with a bit that it has no room for, or one that meets sixteen full
// lines; its owner then rebuilds it, while nobody inserts. Blocks are in hash order, so that is a
// sequential copy into the table's own memory. It is made for up to 2^32 lines, or 256 GiB.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/budget.h"
#include "engine/concurrent/key_geometry.h"
#include "engine/concurrent/part_pool.h"

namespace plateau::engine {

class KeySet {
 public:
  // Sets that feed one another need different salts: keys that arrive in the order of a set's own
  // hash pile up in one run of lines. `used` has the bits that keys are known to use.
  KeySet(std::size_t capacity, std::uint64_t salt, Key used, Budget& budget);

  std::uint64_t salt() const { return geometry().hash().salt(); }
  std::size_t capacity() const { return geometry().capacity(); }
  std::size_t bytes() const { return geometry().lines() * sizeof(Line); }

  // The larger the batch, the faster for each key, because lines are fetched side by side.
  // Returns how many keys were new, and writes their indexes to `fresh` if that is given.
  std::size_t insert(std::span<const Key> batch, std::vector<Key>& refused,
                     std::uint32_t* fresh = nullptr);

  // Whether the set has room for the bits of these keys. It will have after the next rebuild.
  bool note_bits_of(std::span<const Key> batch);

  // None of the rest may run while anybody inserts.
  // Makes room for that many keys, and for those that were refused, which it takes in. Returns
  // those of them that are new. Runs in parallel. If the budget stops it, the set is of no more
  // use.
  std::vector<Key> rebuild(std::size_t capacity, std::vector<Key> refused, Budget& budget);

  // Each key has a position below position_count(), until the set is rebuilt.
  std::size_t position_count() const { return geometry().lines() * kPositionsInLine; }
  std::optional<std::size_t> position(Key key) const;
  bool has_key_at(std::size_t position) const;
  Key key_at(std::size_t position) const;

  bool contains(Key key) const { return position(key).has_value(); }
  void prefetch(Key key) const {
    __builtin_prefetch(table_.line(geometry().home(geometry().hash().of(key))));
  }

  // A block has a few thousand keys at most.
  std::size_t block_count() const { return geometry().lines() / geometry().block_lines(); }
  void append_block(std::size_t block, std::vector<Key>& keys) const;

 private:
  static constexpr std::size_t kPositionsInLine = LineFormat::kMostSlots + 1;

  struct Table {
    // A large one has no memory yet.
    explicit Table(const KeyGeometry& wanted);

    bool is_pooled() const { return geometry.lines() > PartPool::kPartLines; }
    Line* line(std::size_t index) const {
      return parts[index / PartPool::kPartLines] + (index % PartPool::kPartLines);
    }
    template <class Take>
    void read_block(std::size_t block, const Take& take) const;

    KeyGeometry geometry;
    std::vector<Line*> parts;
    PageBuffer own_memory{0};
  };

  const KeyGeometry& geometry() const { return table_.geometry; }
  std::size_t insert_in_bursts(std::span<const Key> batch, std::vector<Key>& refused,
                               std::uint32_t* fresh);
  void start_table(const KeyGeometry& wanted, Budget& budget);
  std::vector<Key> move_to(const KeyGeometry& wanted, Budget& budget);
  void fill_part(Table& larger, std::size_t part, std::vector<Key>& left_out) const;

  Table table_;
  Key used_;  // The bits of all keys that were offered.
  bool is_compact_;
  std::unique_ptr<PartPool> pool_ = std::make_unique<PartPool>();
};

}  // namespace plateau::engine
