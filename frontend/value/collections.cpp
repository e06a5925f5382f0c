#include "frontend/value/collections.h"

#include <algorithm>
#include <numeric>

namespace plateau::frontend {
namespace {

std::size_t entry_width(const Value& collection) {
  return collection.kind() == ValueKind::Map ? 2 : 1;
}

void insert_item(Contents& contents, std::size_t place, Value item) {
  contents.weight += item.weight();
  contents.depth = std::max(contents.depth, item.depth() + 1);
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

std::size_t entry_count(const Value& collection) {
  return collection.items().size() / entry_width(collection);
}

const Value& entry_key(const Value& collection, std::size_t entry) {
  return collection.items()[entry * entry_width(collection)];
}

std::size_t item_of_entry(const Value& collection, std::size_t entry) {
  return (entry + 1) * entry_width(collection) - 1;
}

std::size_t entry_in_order(const Value& collection, std::size_t index) {
  const std::vector<std::uint32_t>& order = collection.contents().order;
  return order.empty() ? index : order[index];
}

Lookup look_up(const Value& set_or_map, const Value& key) {
  std::size_t low = 0;
  std::size_t high = entry_count(set_or_map);
  while (low < high) {
    const std::size_t middle = low + (high - low) / 2;
    const int side = compare(entry_key(set_or_map, middle), key);
    if (side == 0) return {middle, true};
    if (side < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return {low, false};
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

void erase_entry(Value& collection, std::size_t entry) {
  Contents& contents = collection.edit();
  const auto width = static_cast<std::ptrdiff_t>(entry_width(collection));
  const auto first = contents.items.begin() + static_cast<std::ptrdiff_t>(entry) * width;
  for (auto item = first; item != first + width; ++item) contents.weight -= item->weight();
  contents.items.erase(first, first + width);
  record_removal(contents.order, entry);
}

}  // namespace plateau::frontend
