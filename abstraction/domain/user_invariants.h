// The user's QuTL invariants, applied to the engine's queues and to shapes of them.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "abstraction/domain/list_abstraction.h"
#include "abstraction/terms/options.h"
#include "engine/automata/queue_rules.h"

namespace plateau::abstraction {

class UserInvariants final : public engine::QueueWatch {
 public:
  UserInvariants(engine::Model& model, std::span<const Invariant> invariants)
      : model_(model), invariants_(invariants) {}

  std::size_t size() const { return invariants_.size(); }

  bool watches(const engine::Automaton& owner) const override { return !about(owner).empty(); }
  bool violates(const engine::Automaton& owner, const Word& queue) const override {
    return first_broken(owner, queue).has_value();
  }

  // The indexes of the invariants on this machine's queue.
  std::vector<std::size_t> about(const engine::Automaton& owner) const;

  std::optional<std::size_t> first_broken(const engine::Automaton& owner, const Word& queue) const;

  bool holds(std::size_t invariant, const Word& queue) const;
  bool satisfiable(std::size_t invariant, const Shape& shape) const;
  bool send_can_break(std::size_t invariant, const Shape& shape, MessageId message) const;
  bool dequeue_can_break(std::size_t invariant, const Shape& shape, std::size_t position) const;

 private:
  engine::Model& model_;
  std::span<const Invariant> invariants_;
};

}  // namespace plateau::abstraction
