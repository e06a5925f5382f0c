// Parallel loops, on the calling thread's Crew.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/concurrent/key.h"

namespace plateau::engine {

std::size_t worker_count();

// Runs body(index, worker) for each index below `count`, by work stealing. No two calls with the
// same worker overlap. An exception cancels the rest and is thrown again here.
void parallel_for(std::size_t count,
                  const std::function<void(std::size_t index, std::size_t worker)>& body);

// For short bodies: runs body(id) for each id from `first` up to `end`, many to a task.
void parallel_for_ids(std::uint32_t first, std::uint32_t end,
                      const std::function<void(std::uint32_t id)>& body);

using Shards = std::vector<std::span<const Key>>;

// Cuts runs of keys into pieces that keep every worker busy.
Shards make_shards(const std::vector<std::span<const Key>>& runs);

// Like parallel_for, but a few keys are not worth waking a thread for.
void for_each_shard(
    Shards& shards,
    const std::function<void(std::span<const Key>& shard, std::size_t worker)>& body);

// Something that each worker has its own of, on its own cache lines.
template <class T>
class PerWorker {
 public:
  struct alignas(128) Padded : T {};

  PerWorker() : items_(worker_count()) {}

  T& operator[](std::size_t worker) { return items_[worker]; }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

 private:
  std::vector<Padded> items_;
};

}  // namespace plateau::engine
