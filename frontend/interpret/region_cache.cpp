#include "frontend/interpret/region_cache.h"

#include <algorithm>
#include <cstring>
#include <memory>
#include <utility>

namespace plateau::frontend {

RegionCache& RegionCache::of_thread() {
  thread_local RegionCache cache;
  return cache;
}

std::size_t RegionCache::used_bytes() const {
  if (newest_ == nullptr) return 0;
  return reinterpret_cast<char*>(newest_) - static_cast<char*>(memory_.data()) + newest_->bytes();
}

// What is kept moves to the front.
void RegionCache::sweep(bool keeps_found) {
  const std::size_t end = used_bytes();
  newest_ = nullptr;
  for (std::size_t offset = 0, bytes = 0; offset < end; offset += bytes) {
    Outcome& outcome = *at(offset);
    bytes = outcome.bytes();
    Place& place = places_[outcome.place];
    const bool has_place = place != 0 && offset_in(place) == offset;
    if (keeps_found && has_place && std::exchange(outcome.was_found, false)) {
      const std::size_t front = used_bytes();
      place = place_of(place >> kOffsetBits, front);
      newest_ = at(front);
      std::memmove(static_cast<void*>(newest_), static_cast<void*>(&outcome), bytes);
    } else {
      std::destroy_n(outcome.values(), outcome.value_count);
      if (has_place) place = 0;
    }
  }
  settled_bytes_ = used_bytes();
}

void RegionCache::settle(const ValuePool& pool) {
  constexpr std::size_t kFreshBytes = 2048;
  for (const std::size_t end = used_bytes(); settled_bytes_ + kFreshBytes < end;) {
    Outcome& outcome = *at(settled_bytes_);
    for (Value& value : std::span(outcome.values(), outcome.value_count)) {
      pool.replace_by_resident(value);
      // A local is not pooled, but its parts are. With no other owner, nobody has borrowed those.
      if (!value.owns_contents() || !value.is_compound() || value.contents().references > 1 ||
          value.contents().stamp != 0) {
        continue;
      }
      Contents& contents = value.edit();
      for (Value& item : std::span(contents.items(), contents.size)) pool.replace_by_resident(item);
    }
    settled_bytes_ += outcome.bytes();
  }
}

// Now and then all goes, or the values that are kept could pile up.
void RegionCache::make_room() {
  constexpr std::uint32_t kSweepsToClearing = 4;
  sweep(++sweeps_ % kSweepsToClearing != 0);
  if (used_bytes() > kMostBytes / 4 * 3) sweep(false);
}

RegionCache::Outcome& RegionCache::store(const RegionKey& key, std::size_t values) {
  const std::size_t bytes = sizeof(Outcome) + key.words().size_bytes() + values * sizeof(Value);
  held_.limit([this] { make_room(); });
  if (used_bytes() + bytes > kMostBytes) make_room();
  const std::size_t offset = used_bytes();
  newest_ = new (at(offset)) Outcome{.key_size = static_cast<std::uint16_t>(key.words().size()),
                                     .place = static_cast<std::uint16_t>(key.hash() % kPlaces)};
  std::ranges::copy(key.words(), newest_->key());
  places_[newest_->place] = place_of(tag_of(key), offset);
  return *newest_;
}

}  // namespace plateau::frontend
