#include "support/containers/interner.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <mutex>
#include <new>
#include <thread>

#include "support/system/memory_gate.h"

namespace plateau {
namespace {

constexpr std::uint32_t kMaxStrings = (std::uint32_t{1} << 31) - 8192;
constexpr std::size_t kFirstSlots = 512;  // Leaves room for a writer in every lane.
constexpr std::size_t kSlotsInPage = PageBuffer::kHugePage / sizeof(std::uint64_t);

// A slot holds the upper half of the hash, and below it the number plus one, or one of these.
constexpr std::uint32_t kBeingWritten = UINT32_MAX;
constexpr std::uint32_t kAbandoned = UINT32_MAX - 1;

std::uint64_t entry_of(std::uint64_t hash, std::uint32_t lower_half) {
  return hash >> 32 << 32 | lower_half;
}

// Interner::kUnknown unless it is the number of a string with that hash.
std::uint32_t candidate_in(std::uint64_t entry, std::uint64_t hash) {
  const auto id = static_cast<std::uint32_t>(entry - 1);
  return entry >> 32 == hash >> 32 && id < kAbandoned - 1 ? id : Interner::kUnknown;
}

std::size_t number_of_this_thread() {
  static std::atomic<std::size_t> threads = 0;
  thread_local const std::size_t number = threads++;
  return number;
}

}  // namespace

void Interner::Lane::lock() {
  while (is_locked.exchange(true, std::memory_order_acquire)) std::this_thread::yield();
}

Interner::Index::Index(std::size_t slot_count)
    : slots(slot_count), memory(slots * sizeof(std::uint64_t)) {}

Interner::Interner() {
  index_ = &indexes_.emplace_back(kFirstSlots);
}

std::uint64_t Interner::hash_of(std::string_view bytes) {
  return XXH3_64bits(bytes.data(), bytes.size());
}

void Interner::intern_all(std::span<const std::string_view> strings, std::span<std::uint32_t> ids) {
  const std::size_t count = strings.size();
  std::array<std::uint64_t, kMostAtOnce> hashes;
  for (std::size_t i = 0; i < count; ++i) hashes[i] = hash_of(strings[i]);
  const Index& index = *index_.load(std::memory_order_acquire);
  // A smaller one is in the cache, and has no room for a whole batch in every lane.
  const bool is_large = index.slots / 8 >= kLanes * kMostAtOnce;
  std::ranges::fill(ids, kUnknown);
  if (is_large && count > 1) {
    for (std::size_t i = 0; i < count; ++i) {
      __builtin_prefetch(static_cast<std::uint64_t*>(index.memory.data()) + index.home(hashes[i]));
    }
    std::size_t found = 0;
    for (std::size_t i = 0; i < count; ++i) {
      std::uint64_t entry = 0;
      for (std::size_t slot = index.home(hashes[i]);
           (entry = index[slot].load(std::memory_order_acquire)) != 0; slot = index.after(slot)) {
        ids[i] = candidate_in(entry, hashes[i]);
        if (ids[i] == kUnknown) continue;
        prefetch_place(ids[i]);
        ++found;
        break;
      }
    }
    for (const std::uint32_t id : ids) {
      if (id != kUnknown) prefetch_string(id);
    }
    if (found < count) add_all(strings, hashes.data(), ids);
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (ids[i] == kUnknown || (*this)[ids[i]] != strings[i]) ids[i] = intern(strings[i], hashes[i]);
  }
}

// Of those with no id, it leaves any that meets its own hash: to wait with slots claimed could
// deadlock.
void Interner::add_all(std::span<const std::string_view> strings, const std::uint64_t* hashes,
                       std::span<std::uint32_t> ids) {
  struct Claim {
    std::size_t place;
    std::size_t slot;
    const char* stored;
  };
  const std::unique_lock lock = lock_with_room();
  const Index& index = *index_.load(std::memory_order_relaxed);
  std::array<Claim, kMostAtOnce> room;
  std::uint32_t count = 0;
  for (std::size_t i = 0; i < strings.size(); ++i) {
    if (ids[i] != kUnknown) continue;
    for (std::size_t slot = index.home(hashes[i]);; slot = index.after(slot)) {
      std::uint64_t entry = index[slot].load(std::memory_order_relaxed);
      if (entry == 0 &&
          index[slot].compare_exchange_strong(entry, entry_of(hashes[i], kBeingWritten))) {
        room[count++] = {i, slot, nullptr};
        break;
      }
      if (entry >> 32 == hashes[i] >> 32) break;
    }
  }
  const std::span claims(room.data(), count);
  try {
    for (Claim& claim : claims)
      claim.stored = arena_.store(strings[claim.place], lock.mutex()->cursor);
    std::uint32_t id = strings_.append_many(
        count, [&](std::uint32_t i, const char*& place) { place = claims[i].stored; });
    for (const Claim& claim : claims) {
      ids[claim.place] = id++;
      index[claim.slot].store(entry_of(hashes[claim.place], id), std::memory_order_release);
    }
  } catch (...) {
    abandoned_ += count;
    for (const Claim& claim : claims) {
      index[claim.slot].store(entry_of(hashes[claim.place], kAbandoned), std::memory_order_release);
    }
    throw;
  }
}

std::uint32_t Interner::intern(std::string_view bytes, std::uint64_t hash) {
  const Index& index = *index_.load(std::memory_order_acquire);
  for (std::size_t slot = index.home(hash);; slot = index.after(slot)) {
    const std::uint64_t entry = index[slot].load(std::memory_order_acquire);
    if (entry == 0) return add(bytes, hash);
    const std::uint32_t id = candidate_in(entry, hash);
    if (id != kUnknown && (*this)[id] == bytes) return id;
  }
}

bool Interner::is_crowded() const {
  return size() + abandoned_.load(std::memory_order_relaxed) >=
         index_.load(std::memory_order_acquire)->slots / 4 * 3;
}

std::unique_lock<Interner::Lane> Interner::lock_with_room() {
  std::unique_lock lock(lanes_[number_of_this_thread() % kLanes]);
  while (is_crowded()) {
    lock.unlock();
    grow();
    lock.lock();
  }
  if (size() >= kMaxStrings) throw std::bad_alloc();
  return lock;
}

std::uint32_t Interner::add(std::string_view bytes, std::uint64_t hash) {
  const std::unique_lock lock = lock_with_room();
  const Index& index = *index_.load(std::memory_order_relaxed);
  const std::uint64_t claimed = entry_of(hash, kBeingWritten);
  std::size_t slot = index.home(hash);
  for (;; slot = index.after(slot)) {
    std::uint64_t entry = index[slot].load(std::memory_order_acquire);
    if (entry == 0 && index[slot].compare_exchange_strong(entry, claimed)) break;
    for (; entry == claimed; entry = index[slot].load(std::memory_order_acquire)) {
      std::this_thread::yield();
    }
    const std::uint32_t id = candidate_in(entry, hash);
    if (id != kUnknown && (*this)[id] == bytes) return id;
  }
  try {
    const char* stored = arena_.store(bytes, lock.mutex()->cursor);
    const std::uint32_t id = strings_.append([&](const char*& place) { place = stored; });
    index[slot].store(entry_of(hash, id + 1), std::memory_order_release);
    return id;
  } catch (...) {
    // It cannot be emptied, because others may have passed it.
    ++abandoned_;
    index[slot].store(entry_of(hash, kAbandoned), std::memory_order_release);
    throw;
  }
}

// Entries lie in about the order of their hashes, so the new index fills as the old one empties.
void Interner::grow() {
  std::array<std::unique_lock<Lane>, kLanes> locks;
  for (std::size_t i = 0; i < kLanes; ++i) locks[i] = std::unique_lock(lanes_[i]);
  if (!is_crowded()) return;
  const Index& old = indexes_.back();
  const std::size_t added =
      old.slots < 4 * kSlotsInPage ? old.slots : old.slots / kSlotsInPage / 2 * kSlotsInPage;
  const MemoryClaim claim(added * sizeof(std::uint64_t));
  const Index& larger = indexes_.emplace_back(old.slots + added);
  for (std::size_t first = 0; first < old.slots; first += kSlotsInPage) {
    const std::size_t end = std::min(first + kSlotsInPage, old.slots);
    for (std::size_t from = first; from < end; ++from) {
      const std::uint64_t entry = old[from].load(std::memory_order_relaxed);
      if (entry == 0 || entry == entry_of(entry, kAbandoned)) continue;
      std::size_t slot = larger.home(entry);
      while (larger[slot].load(std::memory_order_relaxed) != 0) slot = larger.after(slot);
      larger[slot].store(entry, std::memory_order_relaxed);
    }
    if (end - first == kSlotsInPage) {
      old.memory.release(first * sizeof(std::uint64_t), PageBuffer::kHugePage);
    }
  }
  abandoned_ = 0;
  index_.store(&larger, std::memory_order_release);
}

}  // namespace plateau
