// Numbers byte strings 0, 1, 2, ... for many threads at once. Equality is exact. The hash picks one
// of many shards, each with its own lock; reading a string back takes no lock.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>

#include "frontend/runtime/stable_array.h"

namespace plateau::frontend {

class Interner {
 public:
  Interner();
  ~Interner();

  // If the string is new, `on_new` is given its number before any other thread can learn it.
  std::uint32_t intern(std::string_view bytes,
                       const std::function<void(std::uint32_t)>& on_new = {});

  std::string_view operator[](std::uint32_t id) const;

  // While other threads intern, the last few may not be readable yet.
  std::uint32_t size() const { return size_.load(std::memory_order_relaxed); }

 private:
  struct Shard;

  std::unique_ptr<Shard[]> shards_;
  StableArray<const char*> strings_;  // Each begins with its length.
  alignas(64) std::atomic<std::uint32_t> size_{0};
};

}  // namespace plateau::frontend
