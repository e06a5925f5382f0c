#include "support/containers/interner.h"

#include <absl/container/flat_hash_set.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <cstring>
#include <mutex>
#include <new>
#include <vector>

namespace plateau {
namespace interning {

constexpr std::size_t kShards = 128;
constexpr std::uint32_t kMaxStrings = std::uint32_t{1} << 31;

struct Entry {
  std::uint32_t hash = 0;
  std::uint32_t id = 0;
};

struct Probe {
  std::uint32_t hash = 0;
  std::string_view bytes;
  const Interner* interner = nullptr;
};

struct Hash {
  using is_transparent = void;

  // Abseil wants every bit of the word to vary.
  std::size_t operator()(const auto& key) const {
    const std::uint64_t spread = key.hash * 0x9e3779b97f4a7c15ULL;
    return spread ^ (spread >> 32);
  }
};

struct Equal {
  using is_transparent = void;

  bool operator()(Entry left, Entry right) const { return left.id == right.id; }
  bool operator()(Entry entry, const Probe& probe) const {
    return entry.hash == probe.hash && (*probe.interner)[entry.id] == probe.bytes;
  }
};

class Arena {
 public:
  const char* store(std::string_view bytes) {
    const auto length = static_cast<std::uint32_t>(bytes.size());
    const std::size_t needed = sizeof length + length;
    if (needed > room_) {
      block_size_ = std::min(2 * block_size_, kLargestBlock);
      room_ = std::max(needed, block_size_);
      next_ = blocks_.emplace_back(std::make_unique_for_overwrite<char[]>(room_)).get();
    }
    std::memcpy(next_, &length, sizeof length);
    bytes.copy(next_ + sizeof length, length);
    room_ -= needed;
    return std::exchange(next_, next_ + needed);
  }

 private:
  static constexpr std::size_t kLargestBlock = std::size_t{1} << 16;

  std::vector<std::unique_ptr<char[]>> blocks_;
  std::size_t block_size_ = 64;
  std::size_t room_ = 0;
  char* next_ = nullptr;
};

}  // namespace interning

struct alignas(64) Interner::Shard {
  std::mutex mutex;
  absl::flat_hash_set<interning::Entry, interning::Hash, interning::Equal> entries;
  interning::Arena arena;
};

Interner::Interner() : shards_(std::make_unique<Shard[]>(interning::kShards)) {}
Interner::~Interner() = default;

std::uint32_t Interner::intern(std::string_view bytes) {
  const std::uint64_t hash = XXH3_64bits(bytes.data(), bytes.size());
  const interning::Probe probe{static_cast<std::uint32_t>(hash >> 32), bytes, this};
  Shard& shard = shards_[hash % interning::kShards];
  const std::lock_guard lock(shard.mutex);
  if (const auto found = shard.entries.find(probe); found != shard.entries.end()) return found->id;

  const char* stored = shard.arena.store(bytes);
  if (size() >= interning::kMaxStrings - interning::kShards) throw std::bad_alloc();
  const std::uint32_t id = strings_.append([&](const char*& slot) { slot = stored; });
  shard.entries.insert({probe.hash, id});
  return id;
}

std::string_view Interner::operator[](std::uint32_t id) const {
  const char* stored = strings_[id];
  std::uint32_t length = 0;
  std::memcpy(&length, stored, sizeof length);
  return {stored + sizeof length, length};
}

}  // namespace plateau
