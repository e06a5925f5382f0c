// Numbers byte strings 0, 1, 2, ... for many threads at once. Equality is exact.
//
// An open-addressing index holds each number with 32 bits of its string's hash, in one word.
// Finding a string, or reading one back, takes no lock. A writer locks the stripe of its hash. To
// grow the index it locks all stripes, and gives back the old pages as it copies them: a reader
// that is still there sees empty slots, and looks again under a lock.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <string_view>

#include "support/containers/stable_array.h"
#include "support/containers/string_arena.h"

namespace plateau {

class Interner {
 public:
  Interner();

  std::uint32_t intern(std::string_view bytes);
  std::string_view operator[](std::uint32_t id) const { return StringArena::read(strings_[id]); }

  // While other threads intern, the last few may not be readable yet.
  std::uint32_t size() const { return strings_.size(); }

 private:
  static constexpr std::size_t kStripes = 32;

  struct Index {
    explicit Index(std::size_t slot_count);

    std::atomic_ref<std::uint64_t> operator[](std::size_t slot) const {
      return std::atomic_ref(static_cast<std::uint64_t*>(memory.data())[slot]);
    }
    std::size_t home(std::uint64_t hash) const { return hash * slots >> 32; }
    std::size_t after(std::size_t slot) const { return slot + 1 == slots ? 0 : slot + 1; }

    std::size_t slots;
    PageBuffer memory;
  };

  struct alignas(64) Stripe {
    std::mutex mutex;
  };

  std::optional<std::uint32_t> find(std::uint64_t hash, std::string_view bytes) const;
  bool is_crowded() const;
  void grow();

  std::atomic<const Index*> index_;
  std::deque<Index> indexes_;
  StableArray<const char*> strings_;
  std::array<Stripe, kStripes> stripes_;
  StringArena arena_;
};

}  // namespace plateau
