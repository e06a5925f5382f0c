#include "frontend/value/collections.h"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace plateau::frontend {
namespace {

// What is left behind must be constructed anew, or forgotten.
void relocate_tail(Contents& contents, std::size_t from, std::size_t to) {
  if (from == contents.size) return;
  std::memmove(static_cast<void*>(contents.items() + to),
               static_cast<const void*>(contents.items() + from),
               (contents.size - from) * sizeof(Value));
}

void record_insertion(Contents& contents, std::size_t entry, std::size_t old_count) {
  if (contents.order_size == 0 && entry == old_count) return;
  const std::span order(contents.order(), old_count);
  if (contents.order_size == 0) std::iota(order.begin(), order.end(), 0);
  for (std::uint32_t& other : order) other += other >= entry ? 1 : 0;
  contents.order()[old_count] = static_cast<std::uint32_t>(entry);
  contents.order_size = static_cast<std::uint32_t>(old_count + 1);
}

void record_removal(Contents& contents, std::size_t entry) {
  if (contents.order_size == 0) return;
  std::uint32_t* const first = contents.order();
  const std::span order(first, std::remove(first, first + contents.order_size, entry));
  for (std::uint32_t& other : order) other -= other > entry ? 1 : 0;
  // One spelling for each order, so that equal states are found equal.
  contents.order_size = std::ranges::is_sorted(order) ? 0 : contents.order_size - 1;
}

}  // namespace

Lookup bisect(const Value& set_or_map, const Value& key) {
  std::size_t low = 0;
  std::size_t high = entry_count(set_or_map);
  while (low < high) {
    const std::size_t middle = low + (high - low) / 2;
    const int side = compare_inline(entry_key(set_or_map, middle), key);
    if (side == 0) return {middle, true};
    if (side < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return {low, false};
}

std::size_t sorted_place(const Value& sequence, const Value& item) {
  std::size_t low = 0;
  for (std::size_t high = entry_count(sequence); low < high;) {
    const std::size_t middle = low + (high - low) / 2;
    if (compare_inline(sequence.items()[middle], item) <= 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void insert_entry(Value& collection, std::size_t entry, Value key, Value value, Ordering ordering) {
  const std::size_t width = entry_width(collection);
  Contents& contents = collection.edit(width);
  if (ordering == Ordering::Insertion) {
    record_insertion(contents, entry, entry_count(collection));
  } else {
    contents.order_size = 0;
  }
  relocate_tail(contents, entry * width, (entry + 1) * width);
  Value* const place = contents.items() + entry * width;
  contents.count_in(*new (place) Value(std::move(key)));
  if (width == 2) contents.count_in(*new (place + 1) Value(std::move(value)));
  contents.size += static_cast<std::uint32_t>(width);
}

void lower_depth(Contents& contents, std::uint32_t gone) {
  if (gone == 0 || gone + 1 < contents.depth) return;
  contents.depth = 1;
  for (const Value& item : std::span(contents.items(), contents.size)) {
    contents.depth = std::max(contents.depth, item.depth() + 1);
    if (contents.depth > gone) return;
  }
}

void erase_entry(Value& collection, std::size_t entry) {
  Contents& contents = collection.edit();
  const std::size_t width = entry_width(collection);
  std::uint32_t deepest = 0;
  for (Value& item : std::span(contents.items() + entry * width, width)) {
    contents.weight -= item.weight();
    deepest = std::max(deepest, item.depth());
    item = {};
  }
  relocate_tail(contents, (entry + 1) * width, entry * width);
  contents.size -= static_cast<std::uint32_t>(width);
  lower_depth(contents, deepest);
  record_removal(contents, entry);
}

}  // namespace plateau::frontend
