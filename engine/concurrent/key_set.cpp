#include "engine/concurrent/key_set.h"

#include <algorithm>
#include <array>

#include "engine/concurrent/prefetch.h"

// ThreadSanitizer cannot know that an aligned vector load reads each of its words whole.
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__)
#include <immintrin.h>
#define PLATEAU_MAY_USE_AVX2
#endif

namespace plateau::engine {
namespace {

// Of the eight slots in a bucket. Fuller tables spill into the next line too often.
constexpr std::size_t kKeysPerBucket = 6;
constexpr std::size_t kPartSlots = PageBuffer::kHugePage / sizeof(Key);

}  // namespace

KeySet::KeySet(std::size_t capacity, std::uint64_t salt)
    : salt_(salt),
      bucket_count_(buckets_for(capacity)),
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

// The first pass sifts out the known keys without a branch. A key that meets a full bucket, or
// loses its slot to another, goes round again with the next keys, so that it never waits for memory
// alone. Prefetches go out in a burst: one that misses the TLB holds up the instructions behind it.
template <KeySet::Scan (*Read)(Key*, Key)>
[[gnu::always_inline]] inline std::size_t KeySet::insert_all(std::span<Key> batch) {
  constexpr std::size_t kBurst = 128;
  std::array<Key, kBurst> keys;
  std::array<std::size_t, kBurst> buckets;
  std::array<std::uint32_t, kBurst> absent;
  Key* const slots = slots_;
  Key* inserted = batch.data();
  std::size_t again = 0;
  for (std::span<const Key> rest = batch; again != 0 || !rest.empty();) {
    const std::size_t count = std::min(kBurst, again + rest.size());
    std::copy_n(rest.begin(), count - again, keys.begin() + again);
    rest = rest.subspan(count - again);
#pragma GCC unroll 4
    for (std::size_t index = again; index < count; ++index) buckets[index] = home(keys[index]);
#pragma GCC unroll 4
    for (std::size_t index = 0; index < count; ++index) __builtin_prefetch(slots + buckets[index]);

    std::size_t absent_count = 0;
#pragma GCC unroll 4
    for (std::uint32_t index = 0; index < count; ++index) {
      absent[absent_count] = index;
      absent_count += !Read(slots + buckets[index], keys[index]).found;
    }
    const auto candidates = std::span(absent).first(absent_count);
    for (const std::uint32_t index : candidates) prefetch_to_write(slots + buckets[index]);
    again = 0;
    for (const std::uint32_t index : candidates) {
      const Key key = keys[index];
      std::size_t bucket = buckets[index];
      const Scan scan = Read(slots + bucket, key);
      if (scan.found) continue;
      if (Key empty = 0; scan.first_empty == kBucketSlots) {
        bucket = after(bucket);
      } else if (std::atomic_ref(slots[bucket + scan.first_empty])
                     .compare_exchange_strong(empty, key, std::memory_order_relaxed)) {
        *inserted++ = key;
        continue;
      }
      keys[again] = key;
      buckets[again++] = bucket;
    }
  }
  return inserted - batch.data();
}

#ifdef PLATEAU_MAY_USE_AVX2
[[gnu::target("avx2")]] inline KeySet::Scan KeySet::read_with_avx2(Key* bucket, Key key) {
  const __m256i wanted = _mm256_set1_epi64x(static_cast<std::int64_t>(key));
  __m256i low = _mm256_load_si256(reinterpret_cast<const __m256i*>(bucket));
  __m256i high = _mm256_load_si256(reinterpret_cast<const __m256i*>(bucket) + 1);
  asm("" : "+x"(low), "+x"(high));  // One look at the line: the compiler may not load it again.
  const __m256i equal =
      _mm256_or_si256(_mm256_cmpeq_epi64(low, wanted), _mm256_cmpeq_epi64(high, wanted));
  const int filled = _mm256_movemask_pd(_mm256_castsi256_pd(low)) |
                     (_mm256_movemask_pd(_mm256_castsi256_pd(high)) << 4);
  return {_mm256_testz_si256(equal, equal) == 0, static_cast<std::size_t>(__builtin_ctz(~filled))};
}

[[gnu::target("avx2"), gnu::flatten]] std::size_t KeySet::insert_with_avx2(std::span<Key> batch) {
  return insert_all<read_with_avx2>(batch);
}
#endif

std::size_t KeySet::insert(std::span<Key> batch) {
#ifdef PLATEAU_MAY_USE_AVX2
  if (__builtin_cpu_supports("avx2")) return insert_with_avx2(batch);
#endif
  return insert_all<read_portably>(batch);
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

std::vector<Key> KeySet::move_part(std::size_t index, KeySet& larger) {
  const auto stretch_start = [&](std::size_t part_index) {
    const std::size_t bucket = std::min(part_index * kPartSlots / kBucketSlots, bucket_count_);
    return static_cast<std::size_t>(Wide{bucket} * larger.bucket_count_ / bucket_count_);
  };
  const std::size_t first = stretch_start(index);
  std::vector<std::uint8_t> fill(stretch_start(index + 1) - first);
  Key* const stretch = larger.slots_ + first * kBucketSlots;
  std::vector<Key> outside;
  drain_part<512>(index, [&](std::span<const Key> keys) {
    for (const Key key : keys) {
      std::size_t bucket = larger.home(key) / kBucketSlots - first;
      while (bucket < fill.size() && fill[bucket] == kBucketSlots) ++bucket;
      if (bucket < fill.size()) {
        stretch[bucket * kBucketSlots + fill[bucket]++] = key;
      } else {
        outside.push_back(key);
      }
    }
  });
  return outside;
}

}  // namespace plateau::engine
