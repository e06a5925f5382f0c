// Hash-consed strings, tuples and collections, so that storing or loading a state costs only what
// has changed in it. Safe for many threads.
//
// A value is kept once, as bytes in which its parts are numbers of this pool. A Value that has been
// interned or loaded bears its number as a stamp until it is changed. Each thread keeps a few
// megabytes of the values that it has loaded, so these must not pass to another thread.
#pragma once

#include <cstdint>

#include "frontend/interpret/identities.h"
#include "frontend/value/value.h"
#include "support/containers/interner.h"

namespace plateau::frontend {

class ValuePool {
 public:
  explicit ValuePool(const Identities& identities);

  bool knows(const Value& value) const { return value.contents().stamp >> 32 == serial_; }

  // Identical values, and only those, get the same number. It depends on the order of the search.
  [[gnu::always_inline]] std::uint32_t intern(const Value& value) {
    return knows(value) ? static_cast<std::uint32_t>(value.contents().stamp) : add(value);
  }

  [[gnu::always_inline]] Value operator[](std::uint32_t number) const {
    if (const Value* const loaded = loaded_by_thread) {
      const Value& known = loaded[place_of(number)];
      if (!known.is_null() && known.contents().stamp == stamp_of(number)) return known;
    }
    return load(number);
  }

  std::uint32_t size() const { return values_.size(); }

 private:
  // What a thread has loaded, from all pools. A newcomer takes the place of whatever was there.
  struct Loaded;
  static constexpr std::size_t kPlaces = 1 << 16;
  static constexpr std::size_t kPoolDistance = 6007;
  static inline thread_local constinit const Value* loaded_by_thread = nullptr;

  std::size_t place_of(std::uint32_t number) const {
    return (number + serial_ * kPoolDistance) % kPlaces;
  }
  std::uint64_t stamp_of(std::uint32_t number) const { return serial_ << 32 | number; }
  std::uint32_t add(const Value& value);
  Value load(std::uint32_t number) const;

  const Identities& identities_;
  std::uint64_t serial_;  // Tells this pool from all others, past and present.
  Interner values_;
};

}  // namespace plateau::frontend
