#include "engine/concurrent/key_set.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <memory>
#include <utility>

#include "engine/concurrent/instructions.h"
#include "engine/concurrent/parallel.h"
#include "engine/concurrent/prefetch.h"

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

struct Probe {
  Line* line;
  std::uint64_t entry;
  std::uint32_t index;  // In the batch.
  std::uint32_t count;  // Of the line, when the entry was not in it.
};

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

bool KeySet::note_bits_of(std::span<const Key> batch) {
  Key bits = 0;
  for (const Key key : batch) bits |= key;
  const std::atomic_ref used(used_);
  if ((bits & ~used.load(std::memory_order_relaxed)) != 0)
    used.fetch_or(bits, std::memory_order_relaxed);
  return geometry().can_hold(bits);
}

std::size_t KeySet::insert(std::span<const Key> batch, std::vector<Key>& refused,
                           std::uint32_t* fresh) {
  return with_best_instructions([&] { return insert_in_bursts(batch, refused, fresh); });
}

// Known keys are sifted out without a branch. A key that meets a full line, or loses its slot to
// another, goes round again with the next keys, so that it never waits for memory alone.
// Prefetches go out in a burst: one that misses the TLB holds up the instructions behind it.
std::size_t KeySet::insert_in_bursts(std::span<const Key> batch, std::vector<Key>& refused,
                                     std::uint32_t* fresh) {
  if (!note_bits_of(batch)) {
    refused.insert(refused.end(), batch.begin(), batch.end());
    return 0;
  }
  constexpr std::size_t kBurst = 128;
  const KeyGeometry own = geometry();
  const LineFormat& format = own.format();
  std::array<Probe, kBurst> probes;
  std::array<std::uint8_t, kBurst + 1> open;
  std::array<std::uint8_t, kBurst + 1> full;
  std::size_t inserted = 0;
  std::size_t count = 0;
  for (std::uint32_t next = 0; count != 0 || next < batch.size();) {
    for (const auto end = std::min(batch.size(), next + kBurst - count); next < end; ++next) {
      const std::uint64_t hash = own.hash().of(batch[next]);
      Probe& probe = probes[count++];
      probe.line = table_.line(own.home(hash));
      probe.entry = own.first_entry(hash, gather_bits(batch[next], own.extras()));
      probe.index = next;
    }
#pragma GCC unroll 4
    for (std::size_t at = 0; at < count; ++at) __builtin_prefetch(probes[at].line);

    std::size_t absent_count = 0;
    for (std::size_t at = 0; at < count; ++at) {
      Probe& probe = probes[at];
      probe.count = LineFormat::count(*probe.line);
      open[absent_count] = static_cast<std::uint8_t>(at);
      absent_count += format.find(*probe.line, probe.count, probe.entry) == 0;
    }
    std::size_t open_count = 0;
    std::size_t full_count = 0;
    for (const std::uint8_t at : std::span(open).first(absent_count)) {
      const bool is_full = probes[at].count == format.slots();
      open[open_count] = full[full_count] = at;
      open_count += !is_full;
      full_count += is_full;
    }
    std::array<Probe, kBurst> again;
    count = 0;
    for (const std::uint8_t at : std::span(full).first(full_count)) {
      const Probe& probe = probes[at];
      const std::uint64_t entry = own.next_entry(probe.entry);
      if (own.has_passed_too_many(entry)) [[unlikely]] {
        refused.push_back(batch[probe.index]);
      } else {
        again[count++] = {own.next_line(probe.line, entry), entry, probe.index, 0};
      }
    }
    for (const std::uint8_t at : std::span(open).first(open_count))
      prefetch_to_write(probes[at].line);
    for (const std::uint8_t at : std::span(open).first(open_count)) {
      const Probe& probe = probes[at];
      if (format.try_add(*probe.line, probe.count, probe.entry)) [[likely]] {
        if (fresh != nullptr) fresh[inserted] = probe.index;
        ++inserted;
      } else {
        again[count++] = probe;
      }
    }
    std::copy_n(again.begin(), count, probes.begin());
  }
  return inserted;
}

std::optional<std::size_t> KeySet::position(Key key) const {
  const KeyGeometry& own = geometry();
  if (!own.can_hold(key)) return std::nullopt;
  const std::uint64_t hash = own.hash().of(key);
  const std::size_t home = own.home(hash);
  Line* const first = table_.line(home);
  Line* line = first;
  for (std::uint64_t entry = own.first_entry(hash, gather_bits(key, own.extras()));
       !own.has_passed_too_many(entry); entry = own.next_entry(entry)) {
    const unsigned count = LineFormat::count(*line);
    if (const unsigned slot = own.format().find(*line, count, entry); slot != 0)
      return ((home + (line - first)) * kPositionsInLine) + slot - 1;
    if (count < own.format().slots()) break;
    line = own.next_line(line, entry);
  }
  return std::nullopt;
}

bool KeySet::has_key_at(std::size_t position) const {
  return position % kPositionsInLine < LineFormat::count(*table_.line(position / kPositionsInLine));
}

Key KeySet::key_at(std::size_t position) const {
  const KeyGeometry& own = geometry();
  const std::size_t line = position / kPositionsInLine;
  const std::uint64_t entry =
      own.format().entry(*table_.line(line), (position % kPositionsInLine) + 1);
  const std::size_t home = (line & -own.block_lines()) + own.home_in_block(line, entry);
  return own.key_of(own.hash_in(entry, own.start_of(home)), own.extra_in(entry));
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
