#include "frontend/interpret/value_pool.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "frontend/interpret/held_values.h"
#include "frontend/interpret/state_bytes.h"

namespace plateau::frontend {
namespace {

std::uint32_t new_pool_serial() {
  static std::atomic<std::uint32_t> pools = 0;
  return ++pools;
}

}  // namespace

struct ValuePool::Loaded {
  Loaded() { loaded_by_thread = values.data(); }
  ~Loaded() { loaded_by_thread = nullptr; }

  std::vector<Value> values{kPlaces};
  HeldValues held;
};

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

Value ValuePool::load(std::uint32_t number) const {
  Value value = Decoder(values_[number], identities_, this).value();
  value.contents().stamp = stamp_of(number);
  thread_local Loaded loaded;
  loaded.held.limit([] { std::ranges::fill(loaded.values, Value()); });
  loaded.values[place_of(number)] = value;
  return value;
}

}  // namespace plateau::frontend
