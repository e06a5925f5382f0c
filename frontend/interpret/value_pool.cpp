#include "frontend/interpret/value_pool.h"

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <vector>

#include "frontend/interpret/held_values.h"
#include "frontend/interpret/state_bytes.h"

namespace plateau::frontend {
namespace {

constexpr std::size_t kMostItemsOfASmallValue = 16;

std::uint32_t new_pool_serial() {
  static std::atomic<std::uint32_t> pools = 0;
  return ++pools;
}

// Programs build the same small values again and again, so a thread notes their numbers by a hash.
// A guess is checked against the resident: it does not matter what pool or value it was made for.
struct Guess {
  static Guess& at(std::uint64_t hash) {
    constexpr unsigned kBits = 12;
    thread_local constinit std::array<Guess, 1 << kBits> guesses{};
    return guesses[hash >> (64 - kBits)];
  }
  static std::uint32_t check_of(std::uint64_t hash) {
    return static_cast<std::uint32_t>(hash >> 16);
  }

  std::uint32_t check;
  std::uint32_t number;
};

}  // namespace

struct ValuePool::Shape {
  ValueKind kind;
  std::uint32_t tag;
  std::span<const Value> items;
  std::span<const std::uint32_t> order;
};

struct ValuePool::Loaded {
  std::vector<Value> values;  // None until it is needed.
  HeldValues held;
};

ValuePool::ValuePool(const Identities& identities, ResidentValues::Allowance allowance)
    : identities_(identities), serial_(new_pool_serial()), residents_(std::move(allowance)) {}

std::uint32_t ValuePool::add(const Value& value) {
  // Other threads may be reading what is borrowed.
  if (!value.owns_contents()) return add_by_bytes(value);
  const bool is_small = residents_.are_allowed() && value.is_compound() &&
                        value.items().size() <= kMostItemsOfASmallValue;
  const std::uint32_t number = is_small ? add_small(value) : add_by_bytes(value);
  value.contents().stamp = stamp_of(number);
  return number;
}

std::uint32_t ValuePool::add_by_bytes(const Value& value) {
  Encoder encoder(this);
  encoder.spell(value);
  const std::uint32_t number = values_.intern(encoder.bytes());
  if (value.owns_contents() && residents_.are_allowed() && residents_[number].is_null()) {
    try_to_admit(value, number);
  }
  return number;
}

[[gnu::always_inline]] inline std::uint64_t ValuePool::hash_of(const Shape& shape) {
  constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15ULL;
  std::uint64_t hash = (std::uint64_t{shape.tag} << 8 | static_cast<unsigned>(shape.kind)) * kOdd;
  for (const Value& item : shape.items) {
    hash = (std::rotl(hash, 23) ^ (takes(item) ? intern(item) : item.shallow_hash())) * kOdd;
  }
  for (const std::uint32_t entry : shape.order) hash = (std::rotl(hash, 23) ^ entry) * kOdd;
  return hash;
}

[[gnu::always_inline]] inline Value ValuePool::guess_resident(const Shape& shape,
                                                              std::uint64_t hash) {
  const Guess guess = Guess::at(hash);
  if (guess.check != Guess::check_of(hash)) return {};
  Value resident = residents_[guess.number];
  if (resident.kind() != shape.kind || resident.tag() != shape.tag ||
      resident.items().size() != shape.items.size() ||
      !std::ranges::equal(shape.order, resident.order())) {
    return {};
  }
  const Value* kept = resident.items().data();
  for (const Value& item : shape.items) {
    const bool is_same = item.is_copy_of(*kept) || (takes(item) && kept->is_resident() &&
                                                    intern(item) == kept->resident_number());
    if (!is_same) return {};
    ++kept;
  }
  return resident;
}

std::uint32_t ValuePool::add_small(const Value& value) {
  const Shape shape{value.kind(), value.tag(), value.items(), value.order()};
  const std::uint64_t hash = hash_of(shape);
  if (const Value known = guess_resident(shape, hash); !known.is_null())
    return known.resident_number();
  const std::uint32_t number = add_by_bytes(value);
  Guess::at(hash) = {Guess::check_of(hash), number};
  return number;
}

Value ValuePool::recent_tuple(std::uint32_t tag, std::span<const Value> fields) {
  // The tuple may never be stored, so nothing is interned for it.
  for (const Value& field : fields) {
    if (field.kind() >= ValueKind::String && !field.is_resident()) return {};
  }
  const Shape shape{ValueKind::Tuple, tag, fields, {}};
  return guess_resident(shape, hash_of(shape));
}

void ValuePool::try_to_admit(const Value& value, std::uint32_t number) const {
  if (!takes(value) || !residents_.has_room_for(number, value)) return;
  absl::InlinedVector<Value, 2 * kMostItemsOfASmallValue> items;
  for (const Value& item : value.is_compound() ? value.items() : std::span<const Value>()) {
    if (item.kind() < ValueKind::String || (item.is_resident() && takes(item))) {
      items.push_back(item);
    } else if (takes(item) && is_stamped(item)) {
      items.push_back(residents_[static_cast<std::uint32_t>(item.contents().stamp)]);
      if (items.back().is_null()) return;
    } else {
      return;  // It holds a marked string, or a constant; when it is loaded, it holds no constant.
    }
  }
  residents_.admit(number, value, items);
}

Value ValuePool::load(std::uint32_t number) const {
  thread_local Loaded loaded;
  if (!loaded.values.empty()) {
    const Value& known = loaded.values[place_of(number)];
    if (!known.is_null() && known.contents().stamp == stamp_of(number)) return known;
  }
  Value value = Decoder(values_[number], identities_, this).value();
  if (residents_.are_allowed()) try_to_admit(value, number);
  if (Value resident = residents_[number]; !resident.is_null()) return resident;
  value.contents().stamp = stamp_of(number);
  loaded.values.resize(kPlaces);
  loaded.held.limit([] { std::ranges::fill(loaded.values, Value()); });
  loaded.values[place_of(number)] = value;
  return value;
}

}  // namespace plateau::frontend
