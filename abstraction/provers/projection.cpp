#include "abstraction/provers/projection.h"

#include <algorithm>
#include <tuple>

#include "engine/store/recoder.h"

namespace plateau::abstraction {

using engine::Key;
using engine::QueueIndex;
using engine::Slot;

Projection::Projection(const engine::Search& concrete, const ListAbstraction& alpha,
                       const UserInvariants& invariants, OrderFacts* facts, engine::Pace& pace)
    : concrete_(concrete),
      pace_(pace),
      checks_sends_(invariants.size() > 0),
      transformer_(alpha, invariants, facts),
      queues_(concrete.system().automata, &transformer_, &invariants),
      system_{concrete.system().automata, queues_, concrete.system().reduction},
      store_([this] { return system_.cell_demands(); }, pace) {}

void Projection::abstract_new_queues() {
  images_.resize(system_.automata.order().size());
  for (const engine::Automaton* machine : system_.automata.order()) {
    const engine::QueueTable& exact = concrete_.system().queues[machine->slot()];
    engine::QueueTable& abstract = queues_[machine->slot()];
    std::vector<QueueIndex>& images = images_[machine->slot()];
    const auto known = static_cast<QueueIndex>(images.size());
    images.resize(exact.size());
    engine::parallel_for_ids(known, exact.size(), [&](QueueIndex queue) {
      pace_.budget.check();
      images[queue] = queue == engine::kClosedQueue
                          ? queue
                          : abstract.index_of(
                                transformer_.alpha().abstract(machine->info(), exact.word(queue)));
    });
  }
}

bool Projection::has_queue_of(std::uint32_t length, Key state,
                              std::span<engine::Cell> cells) const {
  concrete_.store().codec().decode(state, cells);
  for (Slot slot = 0; slot < cells.size(); ++slot) {
    if (concrete_.system().queues[slot][cells[slot].queue].length >= length) return true;
  }
  return false;
}

void Projection::add(engine::Shards states, std::uint32_t below) {
  abstract_new_queues();
  store_.absorb(std::move(states), [&](std::size_t) {
    return [&, project = engine::Recoder(concrete_.store().codec(), store_.codec(), images_),
            cells = std::vector<engine::Cell>(images_.size())](
               std::span<const Key> sources, std::vector<Key>& batch) mutable -> std::size_t {
      for (const Key state : sources) {
        if (state == 0) continue;
        if (below != engine::kUnbounded && has_queue_of(below, state, cells)) continue;
        if (batch.emplace_back(project(state)) == engine::kMisfit) return 0;
      }
      return sources.size();
    };
  });
}

// Sends cannot leave a set that has stopped growing; they are taken only for the inductive step.
void Projection::find_escapes(const EscapeHandler& on_escape) {
  transformer_.start_over();
  queues_.forget_operations();
  const engine::Scope scope = checks_sends_ ? engine::Scope::AllSteps : engine::Scope::Dequeues;
  engine::Shards shards = store_.shards();
  engine::for_each_shard(shards, [&](std::span<const Key> shard, std::size_t) {
    engine::Successors successors(system_, store_.codec(), engine::kUnbounded, scope);
    std::vector<std::tuple<Key, Key, engine::Label>> batch;
    const auto look_up = [&] {
      for (const auto& entry : batch) store_.prefetch(std::get<1>(entry));
      for (const auto& [source, next, step] : batch) {
        if (next == engine::kMisfit || !store_.contains(next)) on_escape(source, step);
      }
      batch.clear();
    };
    for (const Key state : shard) {
      if (state == 0) continue;
      pace_.budget.check();
      successors.expand(state, [&](Key next, const engine::Label& step) {
        batch.emplace_back(state, next, step);
      });
      constexpr std::size_t kBatch = 64;
      if (batch.size() >= kBatch) look_up();
    }
    look_up();
  });
}

}  // namespace plateau::abstraction
