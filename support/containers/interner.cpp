#include "support/containers/interner.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <new>

#include "support/system/memory_gate.h"

namespace plateau {
namespace {

constexpr std::uint32_t kMaxStrings = (std::uint32_t{1} << 31) - 1024;
constexpr std::size_t kFirstSlots = 512;  // Leaves room for a writer in every stripe.
constexpr std::size_t kSlotsInPage = PageBuffer::kHugePage / sizeof(std::uint64_t);

}  // namespace

Interner::Index::Index(std::size_t slot_count)
    : slots(slot_count), memory(slots * sizeof(std::uint64_t)) {}

Interner::Interner() {
  index_ = &indexes_.emplace_back(kFirstSlots);
}

// A slot holds the hash, and below it the number plus one.
std::optional<std::uint32_t> Interner::find(std::uint64_t hash, std::string_view bytes) const {
  const Index& index = *index_.load(std::memory_order_acquire);
  for (std::size_t slot = index.home(hash);; slot = index.after(slot)) {
    const std::uint64_t entry = index[slot].load(std::memory_order_acquire);
    if (entry == 0) return std::nullopt;
    const auto id = static_cast<std::uint32_t>(entry - 1);
    if (entry >> 32 == hash && (*this)[id] == bytes) return id;
  }
}

bool Interner::is_crowded() const {
  return size() >= index_.load(std::memory_order_acquire)->slots / 4 * 3;
}

std::uint32_t Interner::intern(std::string_view bytes) {
  const std::uint64_t hash = XXH3_64bits(bytes.data(), bytes.size()) >> 32;
  if (const std::optional<std::uint32_t> known = find(hash, bytes)) return *known;
  std::unique_lock lock(stripes_[hash % kStripes].mutex);
  while (is_crowded()) {
    lock.unlock();
    grow();
    lock.lock();
  }
  if (const std::optional<std::uint32_t> known = find(hash, bytes)) return *known;

  if (size() >= kMaxStrings) throw std::bad_alloc();
  const char* stored = arena_.store(bytes);
  const std::uint32_t id = strings_.append([&](const char*& slot) { slot = stored; });
  const Index& index = *index_.load(std::memory_order_relaxed);
  std::size_t slot = index.home(hash);
  for (std::uint64_t empty = 0; index[slot].load(std::memory_order_relaxed) != 0 ||
                                !index[slot].compare_exchange_strong(empty, hash << 32 | (id + 1));
       empty = 0) {
    slot = index.after(slot);
  }
  return id;
}

// Entries lie in about the order of their hashes, so the new index fills as the old one empties.
void Interner::grow() {
  std::array<std::unique_lock<std::mutex>, kStripes> locks;
  for (std::size_t i = 0; i < kStripes; ++i) locks[i] = std::unique_lock(stripes_[i].mutex);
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
      if (entry == 0) continue;
      std::size_t slot = larger.home(entry >> 32);
      while (larger[slot].load(std::memory_order_relaxed) != 0) slot = larger.after(slot);
      larger[slot].store(entry, std::memory_order_relaxed);
    }
    if (end - first == kSlotsInPage) {
      old.memory.release(first * sizeof(std::uint64_t), PageBuffer::kHugePage);
    }
  }
  index_.store(&larger, std::memory_order_release);
}

}  // namespace plateau
