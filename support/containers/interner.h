// Numbers byte strings 0, 1, 2, ... for many threads at once. Equality is exact. The hash picks one
// of many shards, each with its own lock; reading a string back takes no lock.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "support/containers/stable_array.h"

namespace plateau {

class Interner {
 public:
  Interner();
  ~Interner();

  std::uint32_t intern(std::string_view bytes);
  std::string_view operator[](std::uint32_t id) const;

  // While other threads intern, the last few may not be readable yet.
  std::uint32_t size() const { return strings_.size(); }

 private:
  struct Shard;

  std::unique_ptr<Shard[]> shards_;
  StableArray<const char*> strings_;  // Each begins with its length.
};

}  // namespace plateau
