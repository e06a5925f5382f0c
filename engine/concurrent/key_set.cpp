#include "engine/concurrent/key_set.h"

#include <algorithm>
#include <array>
#include <atomic>

#include "engine/concurrent/instructions.h"
#include "engine/concurrent/prefetch.h"

namespace plateau::engine {
namespace {

struct Probe {
  Line* line;
  std::uint64_t entry;
  std::uint32_t index;  // In the batch.
  std::uint32_t count;  // Of the line, or all ones if the entry is in it.
};

}  // namespace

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

    for (Probe& probe : std::span(probes).first(count)) {
      const unsigned seen = LineFormat::count(*probe.line);
      const unsigned is_known = format.find(*probe.line, seen, probe.entry) != 0;
      probe.count = seen | -is_known;
    }
    std::size_t open_count = 0;
    std::size_t full_count = 0;
    for (std::size_t at = 0; at < count; ++at) {
      const unsigned seen = probes[at].count;
      open[open_count] = full[full_count] = static_cast<std::uint8_t>(at);
      open_count += seen < format.slots();
      full_count += seen == format.slots();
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

}  // namespace plateau::engine
