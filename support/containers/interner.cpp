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

constexpr std::uint32_t kMaxStrings = (std::uint32_t{1} << 31) - 1024;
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

void Interner::prefetch_slot(std::uint64_t hash) const {
  const Index& index = *index_.load(std::memory_order_acquire);
  __builtin_prefetch(static_cast<const std::uint64_t*>(index.memory.data()) + index.home(hash));
}

std::uint32_t Interner::prefetch_place(std::uint64_t hash) const {
  const Index& index = *index_.load(std::memory_order_acquire);
  for (std::size_t slot = index.home(hash);; slot = index.after(slot)) {
    const std::uint64_t entry = index[slot].load(std::memory_order_acquire);
    if (entry == 0) return kUnknown;
    if (const std::uint32_t id = candidate_in(entry, hash); id != kUnknown) {
      strings_.prefetch(id);
      return id;
    }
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

std::uint32_t Interner::add(std::string_view bytes, std::uint64_t hash) {
  Lane& lane = lanes_[number_of_this_thread() % kLanes];
  std::unique_lock lock(lane);
  while (is_crowded()) {
    lock.unlock();
    grow();
    lock.lock();
  }
  if (size() >= kMaxStrings) throw std::bad_alloc();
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
    const char* stored = arena_.store(bytes, lane.cursor);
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
