// A set of global states that workers fill in parallel: a KeySet, its Layout, and the protocol
// that lets both grow.
//
// Workers never wait for each other. One that finds the set full, or a value too wide for the
// codec, raises a flag and returns with its work unfinished; so do the others. The store then grows
// or repacks, in parallel, and the work resumes. A worker takes room in the set in large grants, so
// no shared word is written for a single state.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <vector>

#include "engine/concurrent/key_set.h"
#include "engine/concurrent/parallel.h"
#include "engine/pace.h"
#include "engine/store/key_list.h"
#include "engine/store/layout.h"
#include "engine/store/unpacked_keys.h"

namespace plateau::engine {

// Keys on their way into a store.
struct Batch {
  std::vector<Key> keys;
  std::vector<Note> notes;  // For each key, or for none. Most stay with their keys while fresh.
};

class StateStore {
 public:
  StateStore(CellCounts cell_counts, Pace& pace);

  const StateCodec& codec() const { return layout_.codec(); }
  std::uint64_t size() const { return size_; }
  bool contains(Key key) const { return set_.contains(key); }
  void prefetch(Key key) const { set_.prefetch(key); }
  const KeySet& set() const { return set_; }

  // All keys in runs, side by side.
  void for_each_run(
      const std::function<void(std::span<const Key>, std::size_t worker)>& body) const;
  // A copy of all keys, or of one of `pieces` shares of them.
  KeyList keys(std::size_t piece = 0, std::size_t pieces = 1) const;

  // The keys in a held list are rewritten in place when the codec changes.
  void hold(KeyList& list) { layout_.hold(list); }

  // From now on, new keys are kept for take_fresh().
  void remember_fresh() { remembers_fresh_ = true; }
  void take_fresh(KeyList& into);

  void add(std::span<const Cell> state);

  // Adds the keys that are produced from each source. `make_producer(worker)` gives a callable
  // `size_t(span<const Key> sources, Batch& batch)` for the current codec. It gets at most
  // kMaxRows sources, fills the empty batch, and returns how many sources it has dealt with: none
  // if it met kMisfit, and then its batch is dropped. Sources that are keys of this store must lie
  // in a held list.
  template <class MakeProducer>
  void absorb(Shards sources, MakeProducer&& make_producer) {
    run(sources, [&](std::span<const Key>& shard, std::size_t worker) {
      Inlet& inlet = inlets_[worker];
      auto produce = make_producer(worker);
      std::span<const Key> rest = shard;
      while (!rest.empty() && !interrupted()) {
        const std::size_t done = produce(rest.first(std::min(rest.size(), kMaxRows)), inlet.batch);
        rest = rest.subspan(done);
        if (done == 0) {
          inlet.batch = {};
          interrupt(kMisfitMet);
        } else {
          flush(inlet);
        }
      }
      shard = rest;
    });
  }

 private:
  using Clock = std::chrono::steady_clock;
  using Consume = std::function<void(std::span<const Key>& shard, std::size_t worker)>;

  // A worker's way into the store.
  struct Inlet {
    Batch batch;
    std::vector<std::uint32_t> fresh_indexes;  // In the batch.
    std::vector<Key> refused;                  // By the set, until that is rebuilt.
    std::int64_t credit = 0;                   // Room in the set that it has taken and not used.
    std::uint64_t inserted = 0;
    std::uint32_t flushes = 0;
    KeyList fresh;
  };

  static constexpr unsigned kSetFull = 1;
  static constexpr unsigned kMisfitMet = 2;
  static constexpr unsigned kSliceOver = 4;
  static constexpr unsigned kKeyRefused = 8;

  bool interrupted() const {
    return interruptions_.load(std::memory_order_relaxed) != 0 || pace_.budget.stopped();
  }
  void interrupt(unsigned reason) { interruptions_.fetch_or(reason, std::memory_order_relaxed); }

  void run(Shards& sources, const Consume& consume);
  void start_slice();
  void flush(Inlet& inlet);
  void insert_batch(Inlet& inlet);
  void settle_batches();

  Pace& pace_;
  KeySet set_;
  Layout layout_;
  std::uint64_t size_ = 0;
  bool remembers_fresh_ = false;
  PerWorker<Inlet> inlets_;
  Clock::time_point slice_end_;
  std::int64_t grant_ = 0;
  std::atomic<unsigned> interruptions_{0};
  alignas(128) std::atomic<std::int64_t> room_{0};
};

}  // namespace plateau::engine
