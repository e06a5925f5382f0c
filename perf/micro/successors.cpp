// The successor loop by itself: all its tables are filled, and nothing is inserted.
#include "engine/search/successors.h"

#include <benchmark/benchmark.h>

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engine/search/exploration.h"
#include "tests/engine/table_model.h"

namespace plateau::perf {
namespace {

// Each source sends either of two events to its own sink, forever.
testing::TableModel sources_and_sinks(engine::MachineId pairs) {
  testing::TableModel model;
  const std::vector<engine::MessageId> events = {model.add_event("A"), model.add_event("B")};
  for (engine::MachineId pair = 0; pair < pairs; ++pair) {
    model.add_machine("Source" + std::to_string(pair), model.flooding((2 * pair) + 1, events));
    model.add_machine("Sink" + std::to_string(pair), model.ignoring(events));
  }
  return model;
}

std::vector<engine::Key> reachable_states(engine::Search& search) {
  while (!search.finished()) search.advance();
  std::vector<engine::Key> states;
  for (std::size_t block = 0; block < search.store().set().block_count(); ++block)
    search.store().set().append_block(block, states);
  return states;
}

// An item is a transition.
void successor_loop(benchmark::State& state) {
  testing::TableModel model = sources_and_sinks(static_cast<engine::MachineId>(state.range(0)));
  const auto bound = static_cast<std::uint32_t>(state.range(1));
  engine::Budget budget;
  engine::Pace pace{budget};
  engine::Exploration exploration(model, {.bound = bound, .last_bound = bound}, pace);
  const std::vector<engine::Key> keys = reachable_states(exploration.search());
  engine::Successors successors;
  successors.use(exploration.system(), exploration.search().store().codec(), {.bound = bound});
  std::int64_t transitions = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (std::span<const engine::Key> rest = keys; !rest.empty();) {
      rest = rest.subspan(successors.expand(rest));
      transitions += std::ssize(successors.keys());
    }
  }
  state.SetItemsProcessed(transitions);
}

BENCHMARK(successor_loop)
    ->ArgNames({"pairs", "bound"})
    ->Args({1, 16})
    ->Args({3, 5})
    ->Args({11, 1})
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace plateau::perf
