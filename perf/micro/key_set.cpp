// The state set, from sizes that fit in a cache to sizes that do not.
#include "engine/concurrent/key_set.h"

#include <benchmark/benchmark.h>

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace plateau::perf {
namespace {

using engine::Key;
using engine::KeySet;

constexpr std::uint64_t kBatch = 1024;

KeySet set_for(std::uint64_t count) {
  engine::Budget budget;
  return {count, 0, std::bit_ceil(count + kBatch) - 1, budget};
}

void insert_singly(KeySet& set, std::uint64_t count) {
  std::vector<Key> refused;
  for (std::uint64_t index = 0; index < count; ++index) {
    Key key = engine::kKeyMark | index;
    benchmark::DoNotOptimize(set.insert({&key, 1}, refused));
  }
}

void insert_in_batches(KeySet& set, std::uint64_t count) {
  std::array<Key, kBatch> batch{};
  std::vector<Key> refused;
  for (std::uint64_t index = 0; index < count;) {
    for (Key& key : batch) key = engine::kKeyMark | index++;
    benchmark::DoNotOptimize(set.insert(batch, refused));
  }
}

using Insert = void (*)(KeySet&, std::uint64_t);

// Includes the first touch of the table's pages, which a search also pays for.
void new_keys(benchmark::State& state, Insert insert) {
  for ([[maybe_unused]] auto iteration : state) {
    KeySet set = set_for(state.range());
    insert(set, state.range());
  }
  state.SetItemsProcessed(state.iterations() * state.range());
}

void known_keys(benchmark::State& state, Insert insert) {
  KeySet set = set_for(state.range());
  insert(set, state.range());
  for ([[maybe_unused]] auto iteration : state) insert(set, state.range());
  state.SetItemsProcessed(state.iterations() * state.range());
}

void growth(benchmark::State& state) {
  for ([[maybe_unused]] auto iteration : state) {
    state.PauseTiming();
    KeySet set = set_for(state.range());
    insert_in_batches(set, state.range());
    state.ResumeTiming();
    engine::Budget budget;
    benchmark::DoNotOptimize(set.rebuild(2 * state.range(), {}, budget));
  }
  state.SetItemsProcessed(state.iterations() * state.range());
}

void set_sizes(benchmark::internal::Benchmark* cases) {
  cases->Arg(1 << 14)->Arg(1 << 19)->Arg(1 << 24)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(new_keys, singly, insert_singly)->Apply(set_sizes);
BENCHMARK_CAPTURE(new_keys, batched, insert_in_batches)->Apply(set_sizes);
BENCHMARK_CAPTURE(known_keys, singly, insert_singly)->Apply(set_sizes);
// The last two are the tables of the suite's scaling part.
BENCHMARK_CAPTURE(known_keys, batched, insert_in_batches)
    ->Apply(set_sizes)
    ->Arg(10'000'000)
    ->Arg(100'000'000);
BENCHMARK(growth)->Apply(set_sizes);

}  // namespace
}  // namespace plateau::perf
