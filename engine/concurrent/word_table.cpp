#include "engine/concurrent/word_table.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "engine/concurrent/instructions.h"
#include "engine/concurrent/parallel.h"
#include "engine/concurrent/prefetch.h"
#include "engine/concurrent/wide_loads.h"

namespace plateau::engine {
namespace {

constexpr std::uint32_t kFirstRoom = 64;
constexpr std::uint32_t kMostRoom = 1U << 31;
// Up to here, a table is kept sparse and grows in leaps, and its lines are likely to be cached.
constexpr std::uint32_t kSmallRoom = 1 << 16;
constexpr std::size_t kWordsInBurst = 128;

constexpr std::uint32_t kFewIds = 1024;
constexpr std::uint32_t kIdsInRun = 32;
constexpr std::uint32_t kWordsInLine = 8;

std::uint64_t new_serial() {
  static std::atomic<std::uint64_t> tables = 0;
  return ++tables;
}

std::uint64_t hash_of(std::uint64_t word) {
  return (word ^ (word >> 31)) * 0x9E3779B97F4A7C15ULL;
}

}  // namespace

WordTable::WordTable(std::uint32_t last_id) : last_id_(last_id), serial_(new_serial()) {
  resize(kFirstRoom);
}

// From a large table a thread takes ids in runs, so that threads share neither the counter nor the
// lines that they write words to. An id that is never used keeps the word 0.
std::uint32_t WordTable::take_id() {
  struct Run {
    std::uint64_t table = 0;
    std::uint32_t next = 0;
    std::uint32_t end = 0;
  };
  thread_local std::array<Run, 256> runs;
  Run& run = runs[serial_ % runs.size()];
  if (run.table == serial_ && run.next < run.end) return run.next++;

  if (is_full()) return kFull;
  const std::uint32_t length = capacity_ > kFewIds ? kIdsInRun : 1;
  const std::uint32_t first = next_id_.fetch_add(length, std::memory_order_relaxed);
  if (first >= capacity_) return kFull;
  const std::uint32_t end = std::min(first + length, capacity_);
  for (std::uint32_t id = first; id < end; id += kWordsInLine) prefetch_to_write(words_ + id);
  run = {serial_, first + 1, end};
  return first;
}

std::uint32_t WordTable::intern(std::uint64_t word) {
  const std::uint64_t hash = hash_of(word);
  std::uint32_t own_id = 0;
  for (std::size_t index = index_.home(hash);; index = index_.after(index)) {
    std::uint32_t seen = index_[index].load(std::memory_order_acquire);
    if (seen == 0) {
      if (own_id == 0) {
        own_id = take_id();
        if (own_id == kFull) return kFull;
        words_[own_id] = word;
      }
      if (index_[index].compare_exchange_strong(seen, own_id | index_.tag(hash))) return own_id;
    }
    const std::uint32_t id = seen ^ index_.tag(hash);
    if (id <= index_.id_mask && words_[id] == word) {
      if (own_id != 0) words_[own_id] = 0;
      return id;
    }
  }
}

// The least id in the home line that has the tag, or 0.
std::uint32_t WordTable::Index::likely_id(std::uint64_t hash) const {
  std::uint32_t* const line = slots + home(hash);
  std::uint32_t least = UINT32_MAX;
#pragma GCC unroll 1
  for (std::size_t slot = 0; slot < kSlotsInLine; ++slot) {
#ifdef PLATEAU_AVOIDS_WIDE_LOADS
    least =
        std::min(least, std::atomic_ref(line[slot]).load(std::memory_order_acquire) ^ tag(hash));
#else
    least = std::min(least, line[slot] ^ tag(hash));
#endif
  }
  return least & -static_cast<std::uint32_t>(least <= id_mask);
}

// Replaces most of the known words by their ids, without a branch. Lists the others, and counts
// them.
std::size_t WordTable::look_up(std::span<std::uint64_t> words, std::uint32_t* missed) const {
  const Index index = index_;
  const std::uint64_t* const by_id = words_;
  if (room_ > kSmallRoom) {
    for (const std::uint64_t word : words)
      __builtin_prefetch(index.slots + index.home(hash_of(word)));
  }
  std::array<std::uint32_t, kWordsInBurst> ids;
  for (std::size_t at = 0; at < words.size(); ++at) {
    ids[at] = index.likely_id(hash_of(words[at]));
    __builtin_prefetch(by_id + ids[at]);
  }
#ifndef PLATEAU_AVOIDS_WIDE_LOADS
  std::atomic_thread_fence(std::memory_order_acquire);
#endif
  std::size_t count = 0;
  for (std::uint32_t at = 0; at < words.size(); ++at) {
    const std::uint64_t id = ids[at];
    const std::uint64_t differs = by_id[id] != words[at];
    words[at] = id ^ ((id ^ words[at]) & -differs);
    missed[count] = at;
    count += differs;
  }
  return count;
}

void WordTable::intern_all(std::span<std::uint64_t> words) {
  while (!words.empty()) {
    const std::span<std::uint64_t> burst = words.first(std::min(words.size(), kWordsInBurst));
    words = words.subspan(burst.size());
    std::array<std::uint32_t, kWordsInBurst> missed;
    const std::span<const std::uint32_t> rest(
        missed.data(), with_best_instructions([&] { return look_up(burst, missed.data()); }));
    for (const std::uint32_t at : rest)
      prefetch_to_write(index_.slots + index_.home(hash_of(burst[at])));
    for (const std::uint32_t at : rest) burst[at] = intern(burst[at]);
  }
}

std::uint32_t WordTable::used_ids() const {
  return std::max(1U, std::min(next_id_.load(std::memory_order_relaxed), capacity_));
}

std::size_t WordTable::bytes() const {
  return index_.lines * kSlotsInLine * sizeof(std::uint32_t) + capacity_ * sizeof(std::uint64_t);
}

void WordTable::set_last_id(std::uint32_t last_id) {
  next_id_.store(used_ids(), std::memory_order_relaxed);
  last_id_ = last_id;
  capacity_ =
      static_cast<std::uint32_t>(std::min<std::uint64_t>(room_, std::uint64_t{last_id} + 1));
}

void WordTable::grow() {
  resize(room_ < kSmallRoom ? 4 * room_ : 2 * std::min(room_, kMostRoom / 2));
}

void WordTable::rewrite(const std::function<std::uint64_t(std::uint64_t)>& change) {
  parallel_for_ids(1, used_ids(), [&](std::uint32_t id) {
    if (words_[id] != 0) words_[id] = change(words_[id]);
  });
  rebuild();
}

// Old memory goes back as the new fills, so that the two are never both held.
void WordTable::resize(std::uint32_t room) {
  index_memory_ = PageBuffer(0);
  PageBuffer larger(room * sizeof(std::uint64_t));
  const std::size_t bytes = words_ == nullptr ? 0 : used_ids() * sizeof(std::uint64_t);
  constexpr std::size_t kPart = PageBuffer::kHugePage;
  parallel_for((bytes + kPart - 1) / kPart, [&](std::size_t part, std::size_t) {
    const std::size_t start = part * kPart;
    const std::size_t length = std::min(kPart, bytes - start);
    std::memcpy(static_cast<char*>(larger.data()) + start,
                static_cast<const char*>(word_memory_.data()) + start, length);
    word_memory_.release(start, length);
  });
  word_memory_ = std::move(larger);
  words_ = static_cast<std::uint64_t*>(word_memory_.data());
  room_ = room;
  rebuild();
}

void WordTable::rebuild() {
  const std::uint32_t used = used_ids();
  index_.id_mask = std::bit_ceil(room_) - 1;
  index_.lines = room_ / (room_ <= kSmallRoom ? 8 : 13) + 1;
  set_last_id(last_id_);
  index_memory_ = PageBuffer(index_.lines * kSlotsInLine * sizeof(std::uint32_t));
  index_.slots = static_cast<std::uint32_t*>(index_memory_.data());

  constexpr std::uint32_t kIdsPerTask = 2048;
  parallel_for((used + kIdsPerTask - 1) / kIdsPerTask, [&](std::size_t task, std::size_t) {
    constexpr std::uint32_t kLookahead = 32;
    const auto first = std::max(1U, static_cast<std::uint32_t>(task) * kIdsPerTask);
    const auto end = std::min(used, (static_cast<std::uint32_t>(task) + 1) * kIdsPerTask);
    for (std::uint32_t id = first; id < end; ++id) {
      if (id + kLookahead < end) {
        __builtin_prefetch(index_.slots + index_.home(hash_of(words_[id + kLookahead])));
      }
      if (words_[id] == 0) continue;
      const std::uint64_t hash = hash_of(words_[id]);
      std::size_t index = index_.home(hash);
      for (std::uint32_t empty = 0;
           index_[index].load(std::memory_order_relaxed) != 0 ||
           !index_[index].compare_exchange_strong(empty, id | index_.tag(hash));
           empty = 0) {
        index = index_.after(index);
      }
    }
  });
}

}  // namespace plateau::engine
