#include "frontend/interpret/value_pool.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "frontend/interpret/state_bytes.h"

namespace plateau::frontend {
namespace {

// What one thread remembers of all pools. A newcomer takes the place of whatever was there.
struct RecentValues {
  static constexpr std::size_t kPlaces = 1 << 14;
  static constexpr std::size_t kMostBytes = 4 << 20;

  static std::size_t place_of(std::uint64_t stamp) {
    constexpr std::uint64_t kPoolDistance = 6007;
    return (stamp + (stamp >> 32) * kPoolDistance) % kPlaces;
  }

  std::vector<Value> loaded{kPlaces};
  std::size_t loaded_bytes = 0;  // A value that has lost its place may live on in another.
};

RecentValues& recent_values() {
  thread_local RecentValues recent;
  return recent;
}

std::uint32_t new_pool_serial() {
  static std::atomic<std::uint32_t> pools = 0;
  return ++pools;
}

}  // namespace

ValuePool::ValuePool(const Identities& identities)
    : identities_(identities), serial_(new_pool_serial()) {}

std::uint32_t ValuePool::add(const Value& value) {
  Encoder encoder(this);
  encoder.spell(value);
  const std::uint32_t number = values_.intern(encoder.bytes());
  // Other threads may be reading what is borrowed.
  if (value.owns_contents()) value.contents().stamp = stamp_of(number);
  return number;
}

Value ValuePool::operator[](std::uint32_t number) const {
  const Value& known = recent_values().loaded[RecentValues::place_of(stamp_of(number))];
  if (!known.is_null() && known.contents().stamp == stamp_of(number)) return known;
  return load(number);
}

Value ValuePool::load(std::uint32_t number) const {
  Value value = Decoder(values_[number], identities_, this).value();
  const Contents& contents = value.contents();
  contents.stamp = stamp_of(number);
  RecentValues& recent = recent_values();
  if (recent.loaded_bytes > RecentValues::kMostBytes) {
    std::ranges::fill(recent.loaded, Value());
    recent.loaded_bytes = 0;
  }
  recent.loaded_bytes +=
      sizeof contents + contents.items.capacity() * sizeof(Value) + contents.text.size();
  recent.loaded[RecentValues::place_of(contents.stamp)] = value;
  return value;
}

}  // namespace plateau::frontend
