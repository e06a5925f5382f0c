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
  // Called from many threads with an abstract state and the steps that lead out of the set.
  using EscapeHandler =
      std::function<void(engine::Key source, std::span<const engine::Label> steps)>;

  Projection(const engine::Search& concrete, const ListAbstraction& alpha,
             const UserInvariants& invariants, OrderFacts* facts, engine::Pace& pace);

  // Some of the concrete states: those with a queue as long as the bound, or the others.
  enum class Part : std::uint8_t { All, WithRoom, Full };

  void add_all(Part part = Part::All);
  void add_frontier();

  // Applies the transformer to every abstract state.
  void find_escapes(const EscapeHandler& on_escape);

  const engine::StateStore& store() const { return store_; }
  const engine::System& system() const { return system_; }
  const Transformer& transformer() const { return transformer_; }
  std::uint64_t queue_count() const { return queues_.size(); }

 private:
  void add(const engine::KeyList& states, Part part);
  void abstract_new_queues();
  void mark_full_queues();
  void keep_part(Part part, engine::UnpackedKeys& unpacked, std::vector<engine::Key>& states) const;

  const engine::Search& concrete_;
  engine::Pace& pace_;
  bool checks_sends_;
  Transformer transformer_;
  engine::Queues queues_;
  engine::System system_;
  engine::StateStore store_;
  std::vector<std::vector<engine::QueueIndex>> images_;  // By slot and concrete queue.
  std::vector<std::vector<std::uint8_t>> is_full_;       // Likewise.
};

}  // namespace plateau::abstraction
