#include "engine/concurrent/parallel.h"

#include <algorithm>

#include "engine/concurrent/crew.h"

namespace plateau::engine {

std::size_t worker_count() {
  return Crew::current().size();
}

void parallel_for(std::size_t count,
                  const std::function<void(std::size_t index, std::size_t worker)>& body) {
  Crew::current().run(count, body);
}

void parallel_for_ids(std::uint32_t first, std::uint32_t end,
                      const std::function<void(std::uint32_t id)>& body) {
  constexpr std::uint32_t kIdsPerTask = 256;
  if (first >= end) return;
  parallel_for((end - first + kIdsPerTask - 1) / kIdsPerTask, [&](std::size_t task, std::size_t) {
    const auto start = static_cast<std::uint32_t>(first + task * kIdsPerTask);
    for (std::uint32_t id = start; id < std::min(end, start + kIdsPerTask); ++id) body(id);
  });
}

Shards make_shards(const std::vector<std::span<const Key>>& runs) {
  constexpr std::size_t kShardsPerWorker = 8;
  constexpr std::size_t kSmallest = 32;
  constexpr std::size_t kFullBatch = 256;
  constexpr std::size_t kLargest = 8192;
  std::size_t total = 0;
  for (const std::span<const Key> run : runs) total += run.size();
  // Less than a full batch is slower for each key, and only worth it to give everybody some.
  const std::size_t share = (total + worker_count() - 1) / worker_count();
  const std::size_t length = std::clamp(
      std::max(share / kShardsPerWorker, std::min(share, kFullBatch)), kSmallest, kLargest);
  Shards shards;
  for (const std::span<const Key> run : runs) {
    for (std::size_t start = 0; start < run.size(); start += length) {
      shards.push_back(run.subspan(start, std::min(length, run.size() - start)));
    }
  }
  return shards;
}

void for_each_shard(
    Shards& shards,
    const std::function<void(std::span<const Key>& shard, std::size_t worker)>& body) {
  constexpr std::size_t kFewKeys = 64;
  std::size_t keys = 0;
  for (std::size_t index = 0; index < shards.size() && keys <= kFewKeys; ++index) {
    keys += shards[index].size();
  }
  if (keys <= kFewKeys) {
    for (std::span<const Key>& shard : shards) body(shard, 0);
  } else {
    parallel_for(shards.size(),
                 [&](std::size_t index, std::size_t worker) { body(shards[index], worker); });
  }
}

}  // namespace plateau::engine
