// Numbers byte strings 0, 1, 2, ... for many threads at once. Equality is exact.
//
// An open-addressing index holds each number with 32 bits of its string's hash, in one word.
// Finding a string, or reading one back, takes no lock. A writer locks only its thread's lane, and
// claims a slot by compare-and-swap; another with the same hash waits there for the number. To grow
// the index it locks all lanes, and gives back the old pages as it copies them: a reader that is
// still there sees empty slots, and looks again under a lock.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <deque>
#include <mutex>
#include <span>
#include <string_view>

#include "support/containers/stable_array.h"
#include "support/containers/string_arena.h"

namespace plateau {

class Interner {
 public:
  static constexpr std::uint32_t kUnknown = UINT32_MAX;
  static constexpr std::size_t kMostAtOnce = 64;

  Interner();

  static std::uint64_t hash_of(std::string_view bytes);

  std::uint32_t intern(std::string_view bytes) { return intern(bytes, hash_of(bytes)); }
  std::uint32_t intern(std::string_view bytes, std::uint64_t hash);

  // The same for up to kMostAtOnce. Finding a known string takes three loads, each of which needs
  // the one before; here the misses of all overlap, and the new ones are numbered in one go.
  void intern_all(std::span<const std::string_view> strings, std::span<std::uint32_t> ids);

  // To be called in this order, each for many strings in turn, before they are read.
  void prefetch_place(std::uint32_t id) const { strings_.prefetch(id); }
  void prefetch_string(std::uint32_t id) const {
    __builtin_prefetch(strings_[id]);
    __builtin_prefetch(strings_[id] + kUsualLength);
  }

  std::string_view operator[](std::uint32_t id) const { return StringArena::read(strings_[id]); }

  // While other threads intern, the last few may not be readable yet.
  std::uint32_t size() const { return strings_.size(); }

 private:
  static constexpr std::size_t kLanes = 64;
  static constexpr std::size_t kUsualLength = 40;

  struct Index {
    explicit Index(std::size_t slot_count);

    std::atomic_ref<std::uint64_t> operator[](std::size_t slot) const {
      return std::atomic_ref(static_cast<std::uint64_t*>(memory.data())[slot]);
    }
    std::size_t home(std::uint64_t hash) const { return (hash >> 32) * slots >> 32; }
    std::size_t after(std::size_t slot) const { return slot + 1 == slots ? 0 : slot + 1; }

    std::size_t slots;
    PageBuffer memory;
  };

  struct alignas(64) Lane {
    void lock();
    void unlock() { is_locked.store(false, std::memory_order_release); }

    std::atomic<bool> is_locked = false;
    StringArena::Cursor cursor;
  };

  std::uint32_t add(std::string_view bytes, std::uint64_t hash);
  void add_all(std::span<const std::string_view> strings, const std::uint64_t* hashes,
               std::span<std::uint32_t> ids);
  std::unique_lock<Lane> lock_with_room();
  bool is_crowded() const;
  void grow();

  std::atomic<const Index*> index_;
  std::atomic<std::size_t> abandoned_ = 0;  // Slots, for want of memory.
  std::deque<Index> indexes_;
  StableArray<const char*> strings_;
  std::array<Lane, kLanes> lanes_;
  StringArena arena_;
};

}  // namespace plateau
