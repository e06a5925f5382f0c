#include "engine/concurrent/word_table.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "engine/concurrent/parallel.h"
#include "engine/concurrent/prefetch.h"

namespace plateau::engine {
namespace {

constexpr int kFirstIndexBits = 8;
// Up to here the index is kept sparse, because a collision costs more than the cache that it saves.
constexpr int kSparseIndexBits = 18;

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

std::uint64_t room_in(int index_bits) {
  const std::uint64_t slots = std::uint64_t{1} << index_bits;
  return index_bits <= kSparseIndexBits ? slots / 4 : slots / 4 * 3;
}

}  // namespace

WordTable::WordTable(std::uint32_t last_id) : last_id_(last_id), serial_(new_serial()) {
  resize(kFirstIndexBits);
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
  for (std::uint32_t index = index_.home(hash);; index = (index + 1) & index_.mask) {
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
    if (id <= index_.mask && words_[id] == word) {
      if (own_id != 0) words_[own_id] = 0;
      return id;
    }
  }
}

// The second line that a look-up reads is found through the first.
void WordTable::prefetch(std::span<const std::uint64_t> words) const {
  const Index index = index_;
  const std::uint64_t* const by_id = words_;
  for (const std::uint64_t word : words)
    __builtin_prefetch(index.slots + index.home(hash_of(word)));
  for (const std::uint64_t word : words) {
    const std::uint32_t seen = index[index.home(hash_of(word))].load(std::memory_order_relaxed);
    __builtin_prefetch(by_id + (seen & index.mask));
  }
}

// Most words are in their first slot, and most others in the next. Neither try branches.
void WordTable::intern_all(std::span<std::uint64_t> words) {
  constexpr std::uint32_t kBurst = 128;
  const Index index = index_;
  const std::uint64_t* const by_id = words_;
  const auto try_slot = [&](std::uint64_t& word, std::uint32_t distance) {
    const std::uint64_t hash = hash_of(word);
    const std::uint32_t position =
        distance == 0 ? index.home(hash) : (index.home(hash) + distance) & index.mask;
    const std::uint64_t id = index[position].load(std::memory_order_acquire) & index.mask;
    const std::uint64_t missed = by_id[id] != word;
    word = id ^ ((id ^ word) & -missed);
    return missed;
  };
  while (!words.empty()) {
    const std::span<std::uint64_t> burst = words.first(std::min<std::size_t>(words.size(), kBurst));
    words = words.subspan(burst.size());
    if (index.bits() > kSparseIndexBits) prefetch(burst);
    std::array<std::uint32_t, kBurst> open;
    std::size_t count = 0;
    for (std::uint32_t at = 0; at < burst.size(); ++at) {
      open[count] = at;
      count += try_slot(burst[at], 0);
    }
    for (const std::uint32_t at : std::span(open.data(), std::exchange(count, 0))) {
      open[count] = at;
      count += try_slot(burst[at], 1);
    }
    const std::span<const std::uint32_t> rest(open.data(), count);
    for (const std::uint32_t at : rest)
      prefetch_to_write(index.slots + index.home(hash_of(burst[at])));
    for (const std::uint32_t at : rest) burst[at] = intern(burst[at]);
  }
}

std::uint32_t WordTable::used_ids() const {
  return std::max(1U, std::min(next_id_.load(std::memory_order_relaxed), capacity_));
}

std::size_t WordTable::bytes() const {
  return (std::size_t{index_.mask} + 1) * sizeof(std::uint32_t) + capacity_ * sizeof(std::uint64_t);
}

void WordTable::set_last_id(std::uint32_t last_id) {
  next_id_.store(used_ids(), std::memory_order_relaxed);
  last_id_ = last_id;
  capacity_ =
      static_cast<std::uint32_t>(std::min(room_in(index_.bits()), std::uint64_t{last_id} + 1));
}

void WordTable::grow() {
  const int bits = index_.bits();
  resize(bits + (bits < kSparseIndexBits ? 2 : 1));
}

void WordTable::rewrite(const std::function<std::uint64_t(std::uint64_t)>& change) {
  parallel_for_ids(1, used_ids(), [&](std::uint32_t id) {
    if (words_[id] != 0) words_[id] = change(words_[id]);
  });
  rebuild(index_.bits());
}

// Old memory goes back as the new fills, so that the two are never both held.
void WordTable::resize(int index_bits) {
  index_memory_ = PageBuffer(0);
  PageBuffer larger(room_in(index_bits) * sizeof(std::uint64_t));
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
  rebuild(index_bits);
}

void WordTable::rebuild(int index_bits) {
  const std::uint32_t used = used_ids();
  const std::uint64_t slots = std::uint64_t{1} << index_bits;
  index_.mask = static_cast<std::uint32_t>(slots - 1);
  index_.shift = 64 - index_bits;
  set_last_id(last_id_);
  index_memory_ = PageBuffer(slots * sizeof(std::uint32_t));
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
      for (std::uint32_t index = index_.home(hash), empty = 0;
           !index_[index].compare_exchange_strong(empty, id | index_.tag(hash)); empty = 0) {
        index = (index + 1) & index_.mask;
      }
    }
  });
}

}  // namespace plateau::engine
