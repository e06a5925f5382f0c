#include "engine/concurrent/memo_table.h"

namespace plateau::engine {

MemoTable::Generation::Generation(int bits)
    : shift(64 - bits), mask((std::size_t{1} << bits) - 1), entries(mask + 1) {}

void MemoTable::Generation::put(std::uint64_t key, std::uint32_t value) {
  std::size_t index = home(key, shift);
  while (entries[index].key.load(std::memory_order_relaxed) != 0) index = (index + 1) & mask;
  entries[index].value = value;
  entries[index].key.store(key, std::memory_order_release);
}

void MemoTable::clear() {
  constexpr int kFirstBits = 4;
  generations_.clear();
  generations_.push_back(std::make_unique<Generation>(kFirstBits));
  current_.store(generations_.back().get(), std::memory_order_release);
  size_ = 0;
}

void MemoTable::add(std::uint64_t key, std::uint32_t value) {
  Generation* table = generations_.back().get();
  // A collision costs a mispredicted branch, so small tables are kept very sparse.
  constexpr std::size_t kSmall = 4096;
  const std::size_t slots_per_entry = table->entries.size() < kSmall ? 8 : 2;
  if ((size_ + 1) * slots_per_entry > table->entries.size()) {
    auto larger = std::make_unique<Generation>(64 - table->shift + 1);
    for (const Entry& entry : table->entries) {
      const std::uint64_t old_key = entry.key.load(std::memory_order_relaxed);
      if (old_key != 0) larger->put(old_key, entry.value);
    }
    table = generations_.emplace_back(std::move(larger)).get();
    current_.store(table, std::memory_order_release);
  }
  table->put(key, value);
  ++size_;
}

}  // namespace plateau::engine
