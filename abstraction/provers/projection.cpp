#include "abstraction/provers/projection.h"

#include <algorithm>
#include <iterator>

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
        batch.push_back(state);
      }
      return project(batch) ? sources.size() : 0;
    };
  });
}

// Sends cannot leave a set that has stopped growing; they are taken only for the inductive step.
void Projection::find_escapes(const EscapeHandler& on_escape) {
  transformer_.start_over();
  queues_.forget_operations();
  const engine::Scope scope = checks_sends_ ? engine::Scope::AllSteps : engine::Scope::Dequeues;
  engine::PerWorker<engine::Successors> successors;
  engine::Shards shards = store_.shards();
  engine::for_each_shard(shards, [&](std::span<const Key> shard, std::size_t worker) {
    engine::Successors& next = successors[worker];
    next.use(system_, store_.codec(), {.scope = scope, .labelled = true});
    std::vector<Key> states;
    std::remove_copy(shard.begin(), shard.end(), std::back_inserter(states), Key{0});
    for (std::span<const Key> rest = states; !rest.empty();) {
      pace_.budget.check();
      const std::size_t done = next.expand(rest);
      for (const Key key : next.keys()) store_.prefetch(key);
      for (std::size_t index = 0; index < next.keys().size(); ++index) {
        const Key key = next.keys()[index];
        const engine::Label& step = next.labels()[index];
        if (key == engine::kMisfit || !store_.contains(key)) on_escape(rest[step.source], step);
      }
      rest = rest.subspan(done);
    }
  });
}

}  // namespace plateau::abstraction
