#include "abstraction/domain/projection.h"

#include <algorithm>
#include <array>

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

void Projection::mark_full_queues() {
  is_full_.resize(images_.size());
  for (Slot slot = 0; slot < images_.size(); ++slot) {
    const engine::QueueTable& queues = concrete_.system().queues[slot];
    is_full_[slot].resize(queues.size());
    engine::parallel_for_ids(0, queues.size(), [&](QueueIndex queue) {
      is_full_[slot][queue] = queues[queue].length >= concrete_.bound();
    });
  }
}

void Projection::keep_part(Part part, engine::UnpackedKeys& unpacked,
                           std::vector<Key>& states) const {
  const engine::StateCodec& codec = concrete_.store().codec();
  unpacked.use(codec);
  unpacked.unpack(states);
  const std::span<Key> keys = states;
  std::array<bool, engine::kMaxRows> has_full_queue{};
  for (Slot slot = 0; slot < is_full_.size(); ++slot) {
    const engine::Column queues = unpacked.column(codec.place(slot).queue);
    const std::uint8_t* const is_full = is_full_[slot].data();
    for (std::size_t row = 0; row < keys.size(); ++row) {
      has_full_queue[row] |= is_full[queues.field.get(queues.words[row])] != 0;
    }
  }
  std::size_t kept = 0;
  for (std::size_t row = 0; row < keys.size(); ++row) {
    keys[kept] = keys[row];
    kept += has_full_queue[row] == (part == Part::Full);
  }
  states.resize(kept);
}

// In pieces, since a list of all states would be larger than their set.
void Projection::add_all(Part part) {
  constexpr std::size_t kPiecePerWorker = 100'000;
  abstract_new_queues();
  if (part != Part::All) mark_full_queues();
  const engine::StateStore& all = concrete_.store();
  const std::size_t pieces = 1 + (all.size() / (kPiecePerWorker * engine::worker_count()));
  for (std::size_t piece = 0; piece < pieces; ++piece) add(all.keys(piece, pieces), part);
}

void Projection::add_frontier() {
  abstract_new_queues();
  add(concrete_.frontier(), Part::All);
}

void Projection::add(const engine::KeyList& states, Part part) {
  store_.absorb(engine::make_shards(states.spans()), [&](std::size_t) {
    return [&, project = engine::Recoder(concrete_.store().codec(), store_.codec(), images_),
            unpacked = engine::UnpackedKeys()](std::span<const Key> sources,
                                               engine::Batch& batch) mutable -> std::size_t {
      batch.keys.assign(sources.begin(), sources.end());
      if (part != Part::All) keep_part(part, unpacked, batch.keys);
      return project(batch.keys) ? sources.size() : 0;
    };
  });
}

// A send cannot leave a set that has stopped growing. It is taken only for the inductive step of
// the invariants, and under reduction, where a dequeue may follow it within the stride.
void Projection::find_escapes(const EscapeHandler& on_escape) {
  transformer_.start_over();
  queues_.forget_operations();
  const engine::Scope scope = checks_sends_ || system_.reduction != nullptr
                                  ? engine::Scope::AllSteps
                                  : engine::Scope::Dequeues;
  engine::PerWorker<engine::Successors> successors;
  store_.for_each_run([&](std::span<const Key> states, std::size_t worker) {
    engine::Successors& next = successors[worker];
    next.use(system_, store_.codec(), {.scope = scope, .labelled = true, .strides_fork = true});
    for (std::span<const Key> rest = states; !rest.empty();) {
      pace_.budget.check();
      const std::size_t done = next.expand(rest);
      for (const Key key : next.keys()) store_.prefetch(key);
      for (std::size_t index = 0; index < next.keys().size(); ++index) {
        const Key key = next.keys()[index];

        if (key == engine::kMisfit || !store_.contains(key))
          on_escape(rest[next.sources()[index]], next.steps_to(index));
      }
      rest = rest.subspan(done);
    }
  });
}

}  // namespace plateau::abstraction
