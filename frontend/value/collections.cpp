#include "frontend/value/collections.h"

#include <algorithm>
#include <numeric>

namespace plateau::frontend {
namespace {

void insert_item(Contents& contents, std::size_t place, Value item) {
  contents.count_in(item);
  contents.items.insert(contents.items.begin() + static_cast<std::ptrdiff_t>(place),
                        std::move(item));
}

void record_insertion(std::vector<std::uint32_t>& order, std::size_t entry, std::size_t old_count) {
  if (order.empty()) {
    if (entry == old_count) return;
    order.resize(old_count);
    std::iota(order.begin(), order.end(), 0);
  }
  for (std::uint32_t& other : order) other += other >= entry ? 1 : 0;
  order.push_back(static_cast<std::uint32_t>(entry));
}

void record_removal(std::vector<std::uint32_t>& order, std::size_t entry) {
  std::erase(order, entry);
  for (std::uint32_t& other : order) other -= other > entry ? 1 : 0;
  // One spelling for each order, so that equal states are found equal.
  if (std::is_sorted(order.begin(), order.end())) order.clear();
}

}  // namespace

Lookup bisect(const Value& set_or_map, const Value& key) {
  std::size_t low = 0;
  std::size_t high = entry_count(set_or_map);
  // The first look goes where the key is if the last keys are consecutive integers.
  std::size_t middle = high / 2;
  if (high > 0 && key.kind() == ValueKind::Int) {
    const std::size_t from_last =
        static_cast<std::size_t>(entry_key(set_or_map, high - 1).integer()) -
        static_cast<std::size_t>(key.integer());
    if (from_last < high) middle = high - 1 - from_last;
  }
  for (; low < high; middle = low + (high - low) / 2) {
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
  Contents& contents = collection.edit();
  if (ordering == Ordering::Insertion) {
    record_insertion(contents.order, entry, entry_count(collection));
  } else {
    contents.order.clear();
  }
  const std::size_t place = entry * entry_width(collection);
  insert_item(contents, place, std::move(key));
  if (collection.kind() == ValueKind::Map) insert_item(contents, place + 1, std::move(value));
}

void lower_depth(Contents& contents, std::uint32_t gone) {
  if (gone == 0 || gone + 1 < contents.depth) return;
  contents.depth = 1;
  for (const Value& item : contents.items) {
    contents.depth = std::max(contents.depth, item.depth() + 1);
    if (contents.depth > gone) return;
  }
}

void erase_entry(Value& collection, std::size_t entry) {
  Contents& contents = collection.edit();
  const auto width = static_cast<std::ptrdiff_t>(entry_width(collection));
  const auto first = contents.items.begin() + static_cast<std::ptrdiff_t>(entry) * width;
  std::uint32_t deepest = 0;
  for (auto item = first; item != first + width; ++item) {
    contents.weight -= item->weight();
    deepest = std::max(deepest, item->depth());
  }
  contents.items.erase(first, first + width);
  lower_depth(contents, deepest);
  record_removal(contents.order, entry);
}

}  // namespace plateau::frontend
