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

  // Identical values, and only those, get the same number. It depends on the order of the search.
  std::uint32_t intern(const Value& value) {
    const std::uint64_t stamp = value.contents().stamp;
    return stamp >> 32 == serial_ ? static_cast<std::uint32_t>(stamp) : add(value);
  }

  Value operator[](std::uint32_t number) const;

  std::uint32_t size() const { return values_.size(); }

 private:
  std::uint64_t stamp_of(std::uint32_t number) const { return serial_ << 32 | number; }
  std::uint32_t add(const Value& value);
  Value load(std::uint32_t number) const;

  const Identities& identities_;
  std::uint64_t serial_;  // Tells this pool from all others, past and present.
  Interner values_;
};

}  // namespace plateau::frontend
