#include "tests/differential/reference/collection.h"

#include <algorithm>

namespace plateau::reference {
namespace {

// Entries are the digits 1 to 6 of a number with no digit 0, so its length needs no room.
constexpr int kBase = 6;

Entries::iterator find_key(Collection kind, Entries& entries, int key) {
  return std::find_if(entries.begin(), entries.end(),
                      [&](int entry) { return key_of(kind, entry) == key; });
}

}  // namespace

std::uint8_t pack(const Entries& entries) {
  int packed = 0;
  for (std::size_t left = entries.size(); left > 0; --left) {
    packed = packed * kBase + entries[left - 1] + 1;
  }
  return static_cast<std::uint8_t>(packed);
}

Entries unpack(int packed) {
  Entries entries;
  for (; packed > 0; packed = (packed - 1) / kBase) entries.push_back((packed - 1) % kBase);
  return entries;
}

bool contains(Collection kind, int packed, int key) {
  Entries entries = unpack(packed);
  return find_key(kind, entries, key) != entries.end();
}

bool are_equal(Collection kind, int one, int other) {
  if (kind == Collection::Sequence) return one == other;
  return std::ranges::is_permutation(unpack(one), unpack(other));
}

std::uint8_t with_entry(Collection kind, int packed, int key, int value) {
  Entries entries = unpack(packed);
  const int entry = kind == Collection::Map ? key + kKeys * value : key;
  const Entries::iterator found = find_key(kind, entries, key);
  if (kind != Collection::Sequence && found != entries.end()) {
    *found = entry;
  } else if (entries.size() < kMostEntries) {
    entries.push_back(entry);
  }
  return pack(entries);
}

std::uint8_t without_entry(Collection kind, int packed, int key) {
  Entries entries = unpack(packed);
  const Entries::iterator found =
      kind == Collection::Sequence ? entries.begin() : find_key(kind, entries, key);
  if (found != entries.end()) entries.erase(found);
  return pack(entries);
}

}  // namespace plateau::reference
