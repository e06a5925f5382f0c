#include "frontend/interpret/region_cache.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>

namespace plateau::frontend {

void RegionAccount::settle(std::uint64_t gain, std::uint64_t loss, std::uint64_t work) {
  credit_ = std::min(credit_ + static_cast<std::int64_t>(gain - loss), 10 * kAdvance);
  if (credit_ >= 0) return;
  credit_ = kAdvance;
  pause_ = kAdvance * kLossShare / (work + 1);
}

RegionCache& RegionCache::of_thread() {
  thread_local RegionCache cache;
  return cache;
}

std::optional<std::string_view> RegionCache::find(std::string_view key) const {
  const std::uint64_t hash = XXH3_64bits(key.data(), key.size());
  const Place& place = places_[hash % kPlaces];
  const char* const stored = bytes_.data() + place.offset;
  if (place.hash != hash >> 32 || std::string_view(stored, place.key_size) != key) {
    return std::nullopt;
  }
  return std::string_view(stored + place.key_size, place.outcome_size);
}

void RegionCache::store(std::string_view key, std::string_view outcome) {
  const std::size_t size = key.size() + outcome.size();
  if (size > UINT16_MAX) return;
  if (bytes_.size() + size > kMostBytes) {
    std::ranges::fill(places_, Place{});
    bytes_.clear();
  }
  bytes_.reserve(kMostBytes);
  const std::uint64_t hash = XXH3_64bits(key.data(), key.size());
  places_[hash % kPlaces] = {
      static_cast<std::uint32_t>(hash >> 32), static_cast<std::uint32_t>(bytes_.size()),
      static_cast<std::uint16_t>(key.size()), static_cast<std::uint16_t>(outcome.size())};
  bytes_.append(key).append(outcome);
}

}  // namespace plateau::frontend
