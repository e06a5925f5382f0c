#include "engine/concurrent/key_set.h"

#include <algorithm>

namespace plateau::engine {
namespace {

// Of the eight slots in a bucket. Fuller tables spill into the next line too often.
constexpr std::size_t kKeysPerBucket = 6;
constexpr std::size_t kPartSlots = PageBuffer::kHugePage / sizeof(Key);

}  // namespace

KeySet::KeySet(std::size_t capacity)
    : bucket_count_(buckets_for(capacity)),
      memory_(bytes_for(capacity)),
      slots_(static_cast<Key*>(memory_.data())) {}

std::size_t KeySet::buckets_for(std::size_t capacity) {
  return std::max<std::size_t>(1, (capacity + kKeysPerBucket - 1) / kKeysPerBucket);
}

std::size_t KeySet::bytes_for(std::size_t capacity) {
  return buckets_for(capacity) * kBucketSlots * sizeof(Key);
}

std::size_t KeySet::capacity() const {
  return bucket_count_ * kKeysPerBucket;
}

std::size_t KeySet::insert(std::span<Key> batch) {
  std::size_t inserted = 0;
  for (const Key key : batch) {
    if (insert(key)) batch[inserted++] = key;
  }
  return inserted;
}

std::size_t KeySet::part_count() const {
  return (slots().size() + kPartSlots - 1) / kPartSlots;
}

std::span<const Key> KeySet::part(std::size_t index) const {
  const std::span<const Key> rest = slots().subspan(index * kPartSlots);
  return rest.first(std::min(rest.size(), kPartSlots));
}

void KeySet::discard_part(std::size_t index) {
  memory_.release(index * PageBuffer::kHugePage, part(index).size_bytes());
}

void KeySet::move_part(std::size_t index, KeySet& larger) {
  for (const Key key : part(index)) {
    if (key != 0) larger.insert(key);
  }
  discard_part(index);
}

}  // namespace plateau::engine
