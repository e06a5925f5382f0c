#include "abstraction/provers/projection.h"

#include <algorithm>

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
      store_([this] { return system_.field_counts(); }, pace) {}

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

void Projection::add(engine::Shards states, std::uint32_t below) {
  abstract_new_queues();
  const engine::StateCodec& from = concrete_.store().codec();
  const auto slots = static_cast<Slot>(images_.size());
  store_.absorb(std::move(states), [&](std::size_t) {
    return
        [&, &to = store_.codec(), values = std::vector<std::uint32_t>(engine::local_field(slots))](
            Key state, engine::StateStore::Inlet& inlet) mutable {
          from.decode(state, values);
          for (Slot slot = 0; below != engine::kUnbounded && slot < slots; ++slot) {
            const QueueIndex queue = values[engine::queue_field(slot)];
            if (concrete_.system().queues[slot][queue].length >= below) return true;
          }
          for (Slot slot = 0; slot < slots; ++slot) {
            std::uint32_t& queue = values[engine::queue_field(slot)];
            queue = images_[slot][queue];
          }
          const Key image = to.encode(values);
          if (image != engine::kMisfit) inlet.add(image);
          return image != engine::kMisfit;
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
      for (const auto& [source, next, step] : batch) {
        if (next == engine::kMisfit || !store_.contains(next)) on_escape(source, step);
      }
      batch.clear();
    };
    for (const Key state : shard) {
      if (state == 0) continue;
      pace_.budget.check();
      successors.expand(state, [&](Key next, const engine::Label& step) {
        store_.prefetch(next);
        batch.emplace_back(state, next, step);
      });
      constexpr std::size_t kBatch = 64;
      if (batch.size() >= kBatch) look_up();
    }
    look_up();
  });
}

}  // namespace plateau::abstraction
