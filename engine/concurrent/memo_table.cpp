#include "engine/concurrent/memo_table.h"

#include <algorithm>
#include <span>
#include <thread>
#include <utility>

namespace plateau::engine {
namespace {

constexpr std::uint64_t kClaimed = 2;  // A slot whose value is being written.

// A collision costs a mispredicted branch, so small tables are kept very sparse.
std::size_t most_entries(std::size_t slots) {
  constexpr std::size_t kSmall = 4096;
  constexpr std::size_t kLarge = 1 << 20;
  return slots / 8 * (slots < kSmall ? 1 : slots < kLarge ? 4 : 5);
}

// Locks are held for moments, unless the holder has lost its core.
void wait_a_little(std::uint64_t attempts) {
  constexpr std::uint64_t kAttemptsWithoutYielding = 1000;
  if (attempts > kAttemptsWithoutYielding) std::this_thread::yield();
}

}  // namespace

bool MemoTable::Stripe::try_lock() {
  return !locked.load(std::memory_order_relaxed) &&
         !locked.exchange(true, std::memory_order_acquire);
}

MemoTable::Generation::Generation(int bits)
    : shift(64 - bits),
      mask((std::size_t{1} << bits) - 1),
      memory((mask + 1) * sizeof(Entry)),
      entries(static_cast<Entry*>(memory.data())),
      stripes(std::clamp<std::size_t>((mask + 1) / 2048, 1, 128)),
      share(most_entries(mask + 1) / stripes.size()) {}

void MemoTable::Generation::put(std::uint64_t key, std::uint32_t value) const {
  std::size_t index = home(key, shift);
  for (std::uint64_t empty = 0;
       !entries[index].key().compare_exchange_strong(empty, kClaimed, std::memory_order_relaxed);
       empty = 0) {
    index = (index + 1) & mask;
  }
  entries[index].value = value;
  entries[index].key().store(key, std::memory_order_release);
}

std::size_t MemoTable::Generation::size() const {
  std::size_t total = inherited;
  for (const Stripe& stripe : stripes) total += stripe.added;
  return total;
}

void MemoTable::clear() {
  constexpr int kFirstBits = 4;
  old_.clear();
  newest_ = std::make_unique<Generation>(kFirstBits);
  current_.store(newest_.get(), std::memory_order_release);
}

MemoTable::Turn MemoTable::take_turn(std::uint64_t key) {
  // Mixed once more: keys in a regular pattern must not gather in a few stripes.
  const std::uint64_t hash = spread(spread(key) >> 32) >> 48;
  for (std::uint64_t attempts = 0;; wait_a_little(++attempts)) {
    Generation& table = *current_.load(std::memory_order_acquire);
    Stripe& stripe = table.stripes[hash & (table.stripes.size() - 1)];
    if (stripe.try_lock()) {
      if (stripe.added < table.share) return {table, stripe};
      stripe.locked.store(false, std::memory_order_release);
      if (!table.is_growing.exchange(true)) seal(table);
    }
    if (table.next.load(std::memory_order_acquire) != nullptr) help_to_copy(table);
  }
}

void MemoTable::seal(Generation& full) {
  std::unique_ptr<Generation> larger;
  try {
    full.claim.emplace(2 * (full.mask + 1) * sizeof(Entry));
    larger = std::make_unique<Generation>(64 - full.shift + 1);
    old_.emplace_back();
  } catch (...) {
    full.claim.reset();
    full.is_growing = false;
    throw;
  }
  for (Stripe& stripe : full.stripes) {
    for (std::uint64_t attempts = 0; !stripe.try_lock(); ++attempts) wait_a_little(attempts);
  }
  larger->inherited = full.size();
  larger->share = (most_entries(larger->mask + 1) - larger->inherited) / larger->stripes.size();
  old_.back() = std::exchange(newest_, std::move(larger));
  full.next.store(newest_.get(), std::memory_order_release);
}

// Entries lie in hash order, so a part fills one huge page of the larger table.
void MemoTable::help_to_copy(Generation& full) {
  const std::size_t part_slots = std::min(full.mask + 1, PageBuffer::kHugePage / 2 / sizeof(Entry));
  const std::size_t parts = (full.mask + 1) / part_slots;
  Generation* const larger = full.next.load(std::memory_order_acquire);
  while (full.parts_taken.load(std::memory_order_relaxed) < parts) {
    const std::size_t part = full.parts_taken++;
    if (part >= parts) return;
    for (const Entry& entry : std::span(full.entries + part * part_slots, part_slots)) {
      if (entry.plain_key != 0) larger->put(entry.plain_key, entry.value);
    }
    if (++full.parts_copied < parts) continue;
    full.claim.reset();
    current_.store(larger, std::memory_order_release);
  }
}

}  // namespace plateau::engine
