// One thread's memory of what regions did with their inputs, in a few megabytes, and of whether
// asking it has paid. No result may depend on what it holds.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "frontend/interpret/held_values.h"
#include "frontend/interpret/region_account.h"
#include "frontend/interpret/region_key.h"
#include "frontend/interpret/update_cache.h"
#include "support/containers/page_buffer.h"

namespace plateau::frontend {

class RegionCache {
 public:
  // Each has its inputs here, and takes some of the thread's stack.
  static constexpr std::uint32_t kMostOpenRegions = 24;

  // Its key and its values follow it in memory.
  struct alignas(Value) Outcome {
    std::uint64_t* key() { return reinterpret_cast<std::uint64_t*>(this + 1); }
    Value* values() { return reinterpret_cast<Value*>(key() + key_size); }
    std::size_t bytes() const {
      return sizeof(Outcome) + key_size * sizeof(std::uint64_t) + value_count * sizeof(Value);
    }
    void add(const Value& value) { new (values() + value_count++) Value(value); }

    std::uint32_t work = 0;
    std::uint32_t last_op = 0;
    std::uint16_t key_size = 0;
    std::uint16_t value_count = 0;
    std::uint16_t place = 0;
    bool was_found = false;  // Since the last sweep.
  };

  ~RegionCache() { sweep(false); }

  static RegionCache& of_thread();

  // Regions may share one.
  RegionAccount& account(std::uint64_t region) { return accounts_[region % kAccounts]; }
  RegionKey& key(std::size_t mask = 0) { return keys_[mask]; }
  UpdateCache& updates() { return updates_; }
  RegionInputs& inputs(std::uint32_t open_regions) { return inputs_[open_regions]; }

  void prefetch(const RegionKey& key) const { __builtin_prefetch(&places_[key.hash() % kPlaces]); }
  // Good until the next store().
  Outcome* find(const RegionKey& key) {
    const Place place = places_[key.hash() % kPlaces];
    if (place >> kOffsetBits != tag_of(key)) return nullptr;
    Outcome* const outcome = at(offset_in(place));
    if (outcome->key_size != key.words().size()) return nullptr;
    std::uint64_t difference = 0;
    const std::uint64_t* stored = outcome->key();
    for (const std::uint64_t word : key.words()) difference |= word ^ *stored++;
    if (difference != 0) return nullptr;
    outcome->was_found = true;
    return outcome;
  }
  // An outcome to fill in, with at most so many values.
  Outcome& store(const RegionKey& key, std::size_t values);
  // Trades the values of outcomes that are a few steps old for residents, while they are still in
  // the processor's cache.
  void settle(const ValuePool& pool);

 private:
  static constexpr std::size_t kAccounts = 1 << 12;
  static constexpr std::size_t kPlaces = 1 << 16;
  static constexpr unsigned kOffsetBits = 19;
  static constexpr std::size_t kMostBytes = alignof(Outcome) << kOffsetBits;

  // A tag, and below it the offset of an outcome. 0 if it is free.
  using Place = std::uint32_t;

  static Place place_of(Place tag, std::size_t offset) {
    return tag << kOffsetBits | static_cast<Place>(offset / alignof(Outcome));
  }
  static std::size_t offset_in(Place place) {
    return place % (1U << kOffsetBits) * alignof(Outcome);
  }
  static Place tag_of(const RegionKey& key) {
    return static_cast<Place>(key.hash() >> (32 + kOffsetBits)) | 1U;
  }
  Outcome* at(std::size_t offset) const {
    return reinterpret_cast<Outcome*>(static_cast<char*>(memory_.data()) + offset);
  }
  std::size_t used_bytes() const;
  void make_room();
  void sweep(bool keeps_found);

  std::vector<RegionAccount> accounts_{kAccounts};
  std::vector<Place> places_ = std::vector<Place>(kPlaces);
  std::array<RegionKey, RegionAccount::kMostMasks> keys_;
  std::vector<RegionInputs> inputs_{kMostOpenRegions};
  PageBuffer memory_{kMostBytes};
  Outcome* newest_ = nullptr;
  std::size_t settled_bytes_ = 0;
  UpdateCache updates_;
  HeldValues held_;
  std::uint32_t sweeps_ = 0;
};

}  // namespace plateau::frontend
