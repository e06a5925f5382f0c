// A set, map or sequence of up to three entries in order of insertion, which fits in one variable.
#pragma once

#include <absl/container/inlined_vector.h>

#include <cstdint>

#include "tests/differential/reference/program.h"

namespace plateau::reference {

// An entry is an element below 5, or a map's key + kKeys * its value.
using Entries = absl::InlinedVector<int, 3>;
constexpr int kKeys = 3;
constexpr std::size_t kMostEntries = 3;

// The empty collection is 0, and none is 255.
std::uint8_t pack(const Entries& entries);
Entries unpack(int packed);

// Its element or key.
inline int key_of(Collection kind, int entry) {
  return kind == Collection::Map ? entry % kKeys : entry;
}

bool contains(Collection kind, int packed, int key);
bool are_equal(Collection kind, int one, int other);
// A key that a map has already keeps its place.
std::uint8_t with_entry(Collection kind, int packed, int key, int value);
std::uint8_t without_entry(Collection kind, int packed, int key);

}  // namespace plateau::reference
