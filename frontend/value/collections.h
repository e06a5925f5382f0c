// Sequences, sets and maps. An entry is an element, or a map's key with its value; the entries of
// a set or map are numbered in sorted order.
#pragma once

#include <cstddef>

#include "frontend/value/value.h"

namespace plateau::frontend {

inline std::size_t entry_width(const Value& collection) {
  return collection.kind() == ValueKind::Map ? 2 : 1;
}

inline std::size_t entry_count(const Value& collection) {
  return collection.items().size() >> (entry_width(collection) - 1);
}

// An element, or a map's key.
inline const Value& entry_key(const Value& collection, std::size_t entry) {
  return collection.items()[entry * entry_width(collection)];
}

// Where in the items an element, or a map's value, is.
inline std::size_t item_of_entry(const Value& collection, std::size_t entry) {
  return (entry + 1) * entry_width(collection) - 1;
}

// The entry that a program sees at this index when it walks the collection.
inline std::size_t entry_in_order(const Value& collection, std::size_t index) {
  const std::span<const std::uint32_t> order = collection.order();
  return order.empty() ? index : order[index];
}

struct Lookup {
  std::size_t entry = 0;  // If the key is not found, where it belongs.
  bool found = false;
};

Lookup bisect(const Value& set_or_map, const Value& key);

// Keys are often consecutive integers, and then need no search. `Width` is that of an entry.
template <std::size_t Width>
[[gnu::always_inline]] inline Lookup look_up_in(const Value& set_or_map, const Value& key) {
  const Value* const items = set_or_map.items().data();
  std::size_t count = set_or_map.items().size() / Width;
  if (count == 0) return {};
  if (key.kind() != ValueKind::Int) return bisect(set_or_map, key);
  const std::int64_t wanted = key.integer();
  const std::size_t guess =
      static_cast<std::size_t>(wanted) - static_cast<std::size_t>(items[0].integer());
  if (guess < count && items[guess * Width].integer() == wanted &&
      items[guess * Width].kind() == ValueKind::Int) {
    return {guess, true};
  }
  // Values are sorted by kind first.
  if (items[0].kind() != ValueKind::Int || items[(count - 1) * Width].kind() != ValueKind::Int) {
    return bisect(set_or_map, key);
  }
  if (wanted < items[0].integer()) return {};
  std::size_t low = 0;
  for (; count > 1; count -= count / 2) {
    low += items[(low + count / 2) * Width].integer() <= wanted ? count / 2 : 0;
  }
  const bool found = items[low * Width].integer() == wanted;
  return {found ? low : low + 1, found};
}

inline Lookup look_up(const Value& set_or_map, const Value& key) {
  return set_or_map.kind() == ValueKind::Map ? look_up_in<2>(set_or_map, key)
                                             : look_up_in<1>(set_or_map, key);
}

// After its equals, if the sequence is sorted. If it is not, some place.
std::size_t sorted_place(const Value& sequence, const Value& item);

enum class Ordering : bool { Sorted, Insertion };

// The value is a map's only. Sorted forgets the order of earlier insertions too.
void insert_entry(Value& collection, std::size_t entry, Value key, Value value, Ordering ordering);

void erase_entry(Value& collection, std::size_t entry);

// For when an item of this depth has gone, which may have been the deepest.
void lower_depth(Contents& contents, std::uint32_t gone);

// Changes one item of a tuple or collection in place.
template <typename Change>
void change_item(Value& compound, std::size_t item, const Change& change) {
  Contents& contents = compound.edit();
  Value& changed = contents.items()[item];
  const std::uint64_t old_weight = changed.weight();
  const std::uint32_t old_depth = changed.depth();
  change(changed);
  contents.top_tag = std::max(contents.top_tag, changed.top_tag());
  contents.weight += changed.weight() - old_weight;
  if (changed.depth() >= contents.depth) contents.depth = changed.depth() + 1;
  if (changed.depth() < old_depth) lower_depth(contents, old_depth);
}

}  // namespace plateau::frontend
