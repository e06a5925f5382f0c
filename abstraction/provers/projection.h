// The abstract states α(R_k) of a concrete search, and their image under abstract dequeues.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "abstraction/domain/transformer.h"
#include "engine/search/search.h"

namespace plateau::abstraction {

class Projection {
 public:
  // Called from many threads with an abstract state and a step that leads out of the set.
  using EscapeHandler = std::function<void(engine::Key source, const engine::Label& step)>;

  Projection(const engine::Search& concrete, const ListAbstraction& alpha,
             const UserInvariants& invariants, OrderFacts* facts, engine::Pace& pace);

  // Adds the abstractions of those concrete states whose queues are all shorter than `below`.
  void add(engine::Shards states, std::uint32_t below = engine::kUnbounded);

  // Applies the transformer to every abstract state.
  void find_escapes(const EscapeHandler& on_escape);

  const engine::StateStore& store() const { return store_; }
  const engine::System& system() const { return system_; }
  const Transformer& transformer() const { return transformer_; }
  std::uint64_t queue_count() const { return queues_.size(); }

 private:
  void abstract_new_queues();
  bool has_queue_of(std::uint32_t length, engine::Key state, std::span<engine::Cell> cells) const;

  const engine::Search& concrete_;
  engine::Pace& pace_;
  bool checks_sends_;
  Transformer transformer_;
  engine::Queues queues_;
  engine::System system_;
  engine::StateStore store_;
  std::vector<std::vector<engine::QueueIndex>> images_;  // By slot and concrete queue.
};

}  // namespace plateau::abstraction
