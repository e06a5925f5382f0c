// Sequences, sets and maps. An entry is an element, or a map's key with its value; the entries of
// a set or map are numbered in sorted order.
#pragma once

#include <cstddef>

#include "frontend/value/value.h"

namespace plateau::frontend {

std::size_t entry_count(const Value& collection);

// An element, or a map's key.
const Value& entry_key(const Value& collection, std::size_t entry);

// Where in the items an element, or a map's value, is.
std::size_t item_of_entry(const Value& collection, std::size_t entry);

// The entry that a program sees at this index when it walks the collection.
std::size_t entry_in_order(const Value& collection, std::size_t index);

struct Lookup {
  std::size_t entry = 0;  // If the key is not found, where it belongs.
  bool found = false;
};

Lookup look_up(const Value& set_or_map, const Value& key);

enum class Ordering : bool { Sorted, Insertion };

// The value is a map's only. Sorted forgets the order of earlier insertions too.
void insert_entry(Value& collection, std::size_t entry, Value key, Value value, Ordering ordering);

void erase_entry(Value& collection, std::size_t entry);

// Changes one item of a tuple or collection in place.
template <typename Change>
void change_item(Value& compound, std::size_t item, const Change& change) {
  Contents& contents = compound.edit();
  Value& changed = contents.items[item];
  const std::uint64_t old_weight = changed.weight();
  change(changed);
  contents.weight += changed.weight() - old_weight;
  if (changed.depth() >= contents.depth) contents.depth = changed.depth() + 1;
}

}  // namespace plateau::frontend
