#include "frontend/interpret/resident_values.h"

#include <memory>

namespace plateau::frontend {

ResidentValues::~ResidentValues() {
  for (std::string* const text : texts_) std::destroy_at(text);
}

std::size_t ResidentValues::bytes_of(const Value& value) {
  if (!value.is_compound()) return sizeof(Contents) + sizeof(std::string);
  const std::size_t order_words = (value.order().size() + 1) / 2;
  return sizeof(Contents) + value.items().size_bytes() + order_words * sizeof(std::uint64_t);
}

bool ResidentValues::has_room_for(std::uint32_t number, const Value& value) const {
  // The entries before it take room too.
  return number < Value::kMostResidents &&
         bytes_.load(std::memory_order_relaxed) + bytes_of(value) + number * sizeof(Entry) <=
             allowance_();
}

// Of threads that race, all but one waste the room.
void ResidentValues::admit(std::uint32_t number, const Value& value, std::span<const Value> items) {
  Entry& entry = entries_.zeroed_at(number);
  const auto size = static_cast<std::uint32_t>(items.size());
  auto* const contents = new (arena_.take(bytes_of(value))) Contents{.size = size, .room = size};
  bytes_.fetch_add(bytes_of(value), std::memory_order_relaxed);
  if (value.is_compound()) {
    for (Value* next = contents->items(); const Value& item : items) {
      contents->count_in(*new (next++) Value(item));
    }
    contents->set_order(value.order());
  } else {
    contents->weight = value.weight();
    bytes_.fetch_add(value.text().size(), std::memory_order_relaxed);
    const std::lock_guard lock(texts_mutex_);
    texts_.push_back(std::construct_at(contents->text()));
    *contents->text() = value.text();
  }
  std::atomic_ref(entry.kind).store(value.kind(), std::memory_order_relaxed);
  std::atomic_ref(entry.tag).store(value.tag(), std::memory_order_relaxed);
  Contents* none = nullptr;
  std::atomic_ref(entry.contents).compare_exchange_strong(none, contents);
}

}  // namespace plateau::frontend
