// Hash-consed strings, tuples and collections, so that storing or loading a state costs only what
// has changed in it. Safe for many threads.
//
// A value is kept once, as bytes in which its parts are numbers of this pool. A Value that has been
// interned or loaded bears its number as a stamp until it is changed. As far as an allowance goes,
// it is also kept as a resident. Of the others, each thread keeps a few megabytes that it has
// loaded.
//
// So what is loaded must not pass to another thread, nor be used with another pool or after this
// one.
#pragma once

#include <cstdint>
#include <span>

#include "frontend/interpret/identities.h"
#include "frontend/interpret/resident_values.h"
#include "frontend/value/value.h"
#include "support/containers/interner.h"

namespace plateau::frontend {

class ValuePool {
 public:
  explicit ValuePool(const Identities& identities, ResidentValues::Allowance allowance = {});

  // Whether it is written as a number when it is a part of something.
  static bool takes(const Value& value) {
    return value.is_compound() || (value.kind() == ValueKind::String && value.tag() == 0);
  }
  bool knows(const Value& value) const { return value.is_resident() || is_stamped(value); }

  // Identical values, and only those, get the same number. It depends on the order of the search.
  [[gnu::always_inline]] std::uint32_t intern(const Value& value) {
    if (value.is_resident()) return value.resident_number();
    return is_stamped(value) ? static_cast<std::uint32_t>(value.contents().stamp) : add(value);
  }

  [[gnu::always_inline]] Value operator[](std::uint32_t number) const {
    Value resident = residents_[number];
    if (!resident.is_null()) return resident;
    return load(number);
  }

  // If it has been interned, and has one.
  [[gnu::always_inline]] void replace_by_resident(Value& value) const {
    if (!value.owns_contents() || !value.is_compound() || !is_stamped(value)) return;
    Value resident = residents_[static_cast<std::uint32_t>(value.contents().stamp)];
    if (!resident.is_null()) value = std::move(resident);
  }

  // The resident that has these fields, if this thread has lately interned it. Else null.
  Value recent_tuple(std::uint32_t tag, std::span<const Value> fields);

  void prefetch(std::uint32_t number, ResidentStage stage) const {
    residents_.prefetch(number, stage);
  }

  std::uint32_t size() const { return values_.size(); }

 private:
  // What a thread has loaded, from all pools. A newcomer takes the place of whatever was there.
  struct Loaded;
  static constexpr std::size_t kPlaces = 1 << 16;
  static constexpr std::size_t kPoolDistance = 6007;

  std::size_t place_of(std::uint32_t number) const {
    return (number + serial_ * kPoolDistance) % kPlaces;
  }
  std::uint64_t stamp_of(std::uint32_t number) const { return serial_ << 32 | number; }
  bool is_stamped(const Value& value) const { return value.contents().stamp >> 32 == serial_; }
  std::uint32_t add(const Value& value);
  std::uint32_t add_small(const Value& value);
  std::uint32_t add_by_bytes(const Value& value);
  struct Shape;
  std::uint64_t hash_of(const Shape& shape);
  Value guess_resident(const Shape& shape, std::uint64_t hash);
  void try_to_admit(const Value& value, std::uint32_t number) const;
  Value load(std::uint32_t number) const;

  const Identities& identities_;
  std::uint64_t serial_;  // Tells this pool from all others, past and present.
  Interner values_;
  mutable ResidentValues residents_;
};

}  // namespace plateau::frontend
