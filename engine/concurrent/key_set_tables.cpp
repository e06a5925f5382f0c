// How a KeySet makes its tables, reads them in order, and moves to a larger one.
#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <memory>
#include <utility>

#include "engine/concurrent/instructions.h"
#include "engine/concurrent/key_set.h"
#include "engine/concurrent/parallel.h"

namespace plateau::engine {
namespace {

// A smaller set has room for all bits, since its keys take up new ones all the time.
constexpr std::size_t kLeastCompactCapacity = 100'000;

KeyHash hash_for(std::size_t capacity, std::uint64_t salt, Key used) {
  constexpr int kLeastWidth = 36;
  if (capacity < kLeastCompactCapacity) return {~kKeyMark, salt};
  used &= ~kKeyMark;
  return {with_next_bits(used, kLeastWidth - std::popcount(used), ~kKeyMark), salt};
}

struct HashedKey {
  std::uint64_t hash;
  std::uint64_t extra;
};

// The blocks of one table, from the first up to the end, that hold the keys of a part of another.
std::pair<std::size_t, std::size_t> blocks_behind(std::size_t part, const KeyGeometry& from,
                                                  const KeyGeometry& to) {
  const auto block_of = [&](std::size_t line, std::uint64_t back) {
    const std::uint64_t hash = to.start_of(std::min(line, to.lines())) - back;
    return from.home(hash << to.hash().unused()) / from.block_lines();
  };
  return {block_of(part * PartPool::kPartLines, 0),
          block_of((part + 1) * PartPool::kPartLines, 1) + 1};
}

}  // namespace

KeySet::Table::Table(const KeyGeometry& wanted)
    : geometry(wanted), parts((wanted.lines() + PartPool::kPartLines - 1) / PartPool::kPartLines) {
  if (is_pooled()) return;
  const std::size_t bytes = wanted.lines() * sizeof(Line);
  const std::size_t alignment = wanted.block_lines() * sizeof(Line);
  std::size_t room = bytes + alignment;
  own_memory = PageBuffer(room);
  void* start = own_memory.data();
  parts[0] = static_cast<Line*>(std::align(alignment, bytes, start, room));
}

// One slot of all lines at a time: that needs no branch, and keys that follow one another go to
// different lines of another table, so that a load need not wait for the store before it.
template <class Take>
void KeySet::Table::read_block(std::size_t block, const Take& take) const {
  const KeyGeometry own = geometry;
  const std::size_t count = own.block_lines();
  Line* const lines = line(block * count);
  std::array<std::uint64_t, KeyGeometry::kBlockLines> starts;
  for (std::size_t at = 0; at < count; ++at) starts[at] = own.start_of((block * count) + at);
  std::array<HashedKey, KeyGeometry::kBlockLines> keys;
  for (unsigned slot = 1; slot <= own.format().slots(); ++slot) {
    HashedKey* end = keys.data();
    for (std::size_t at = 0; at < count; ++at) {
      const std::uint64_t entry = own.format().entry(lines[at], slot);
      *end = {own.hash_in(entry, starts[own.home_in_block(at, entry)]), own.extra_in(entry)};
      end += slot <= lines[at].bytes[0];
    }
    if (end == keys.data()) return;
    take(std::span(keys.data(), end));
  }
}

KeySet::KeySet(std::size_t capacity, std::uint64_t salt, Key used, Budget& budget)
    : table_(KeyGeometry(hash_for(0, salt, used), used, 0)),
      used_(used),
      is_compact_(capacity >= kLeastCompactCapacity) {
  start_table(KeyGeometry(hash_for(capacity, salt, used), used, capacity), budget);
}

void KeySet::start_table(const KeyGeometry& wanted, Budget& budget) {
  if (table_.is_pooled()) {
    for (Line* part : table_.parts) pool_->give_back(part);
  }
  Table fresh(wanted);
  if (fresh.is_pooled()) {
    budget.reserve(wanted.lines() * sizeof(Line));
    parallel_for(fresh.parts.size(),
                 [&](std::size_t part, std::size_t) { fresh.parts[part] = pool_->take(); });
  }
  table_ = std::move(fresh);
}

void KeySet::append_block(std::size_t block, std::vector<Key>& keys) const {
  const KeyGeometry own = geometry();
  table_.read_block(block, [&](std::span<const HashedKey> hashed) {
    keys.resize(keys.size() + hashed.size());
    Key* next = &keys[keys.size() - hashed.size()];
    for (const auto& [hash, extra] : hashed) *next++ = own.key_of(hash, extra);
  });
}

// Keys that were in the set go in first, so that none of them is taken for new.
std::vector<Key> KeySet::rebuild(std::size_t capacity, std::vector<Key> refused, Budget& budget) {
  note_bits_of(refused);
  std::vector<Key> fresh;
  std::vector<Key> left_out;
  for (;; capacity += 1 + (capacity / 8)) {
    if (!is_compact_ && capacity >= kLeastCompactCapacity) {
      is_compact_ = true;  // This is the one change of hash, and so no sequential copy.
      for (std::size_t block = 0; block < block_count(); ++block) append_block(block, left_out);
      start_table(KeyGeometry(hash_for(capacity, salt(), used_), used_, capacity), budget);
    } else {
      const std::vector<Key> more =
          move_to(KeyGeometry(geometry().hash(), used_, capacity), budget);
      left_out.insert(left_out.end(), more.begin(), more.end());
    }
    std::vector<Key> batch = std::exchange(left_out, {});
    insert(batch, left_out);
    if (!left_out.empty()) continue;
    batch = std::exchange(refused, {});
    std::vector<std::uint32_t> indexes(batch.size());
    indexes.resize(insert(batch, refused, indexes.data()));
    for (const std::uint32_t index : indexes) fresh.push_back(batch[index]);
    if (refused.empty()) return fresh;
  }
}

// New parts are filled in order, so that the old ones come free at the same pace.
std::vector<Key> KeySet::move_to(const KeyGeometry& wanted, Budget& budget) {
  Table larger(wanted);
  if (larger.is_pooled()) {
    const std::size_t kept = table_.is_pooled() ? table_.parts.size() : 0;
    const std::size_t under_way = std::min(kept, 2 * worker_count());
    budget.reserve((std::max(larger.parts.size(), kept) - kept + under_way) * PartPool::kPartBytes);
  }
  const auto old_parts_behind = [&](std::size_t part) {
    const auto [first, end] = blocks_behind(part, geometry(), wanted);
    constexpr std::size_t kBlocksInPart = PartPool::kPartLines / KeyGeometry::kBlockLines;
    return std::pair(first / kBlocksInPart, (end - 1) / kBlocksInPart);
  };
  std::vector<std::atomic<unsigned>> readers(table_.parts.size());
  for (std::size_t part = 0; part < larger.parts.size(); ++part) {
    for (auto [old, last] = old_parts_behind(part); old <= last; ++old) ++readers[old];
  }
  PerWorker<std::vector<Key>> left_out;
  std::atomic<std::size_t> next = 0;
  parallel_for(larger.parts.size(), [&](std::size_t, std::size_t worker) {
    budget.check();
    const std::size_t part = next++;
    if (larger.is_pooled()) larger.parts[part] = pool_->take();
    with_best_instructions([&] { fill_part(larger, part, left_out[worker]); });
    for (auto [old, last] = old_parts_behind(part); old <= last; ++old) {
      if (--readers[old] == 0 && table_.is_pooled()) pool_->give_back(table_.parts[old]);
    }
  });
  table_ = std::move(larger);
  std::vector<Key> all;
  for (const std::vector<Key>& keys : left_out) all.insert(all.end(), keys.begin(), keys.end());
  return all;
}

void KeySet::fill_part(Table& larger, std::size_t part, std::vector<Key>& left_out) const {
  const KeyGeometry to = larger.geometry;
  const Key old_extras = geometry().extras();
  Line* const lines = larger.parts[part];
  const auto place = [&](std::span<HashedKey> keys) {
    if (old_extras != to.extras()) {
      for (HashedKey& key : keys)
        key.extra = gather_bits(scatter_bits(key.extra, old_extras), to.extras());
    }
    for (const auto& [hash, extra] : keys) {
      const std::size_t home = to.home(hash) - (part * PartPool::kPartLines);
      if (home >= PartPool::kPartLines) continue;
      Line* line = lines + home;
      std::uint64_t entry = to.first_entry(hash, extra);
      while (line->bytes[0] == to.format().slots() && !to.has_passed_too_many(entry)) {
        entry = to.next_entry(entry);
        line = to.next_line(line, entry);
      }
      if (to.has_passed_too_many(entry)) [[unlikely]] {
        left_out.push_back(to.key_of(hash, extra));
      } else {
        to.format().add(*line, line->bytes[0], entry);
      }
    }
  };
  for (auto [block, end] = blocks_behind(part, geometry(), to); block < end; ++block)
    table_.read_block(block, place);
}

}  // namespace plateau::engine
