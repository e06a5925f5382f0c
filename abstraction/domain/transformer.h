// The best abstract transformer of one queue, less what the invariants rule out.
//
// It also does the inductive step for the user's invariants: a prover asks it about each send and
// dequeue of its abstract states, and it notes the invariants that one of them could break.
#pragma once

#include <atomic>
#include <cstddef>
#include <string>
#include <vector>

#include "abstraction/domain/list_abstraction.h"
#include "abstraction/domain/order_facts.h"
#include "abstraction/domain/user_invariants.h"
#include "abstraction/terms/result.h"

namespace plateau::abstraction {

class Transformer final : public engine::QueueAbstraction {
 public:
  // With no facts, nothing is inferred.
  Transformer(const ListAbstraction& alpha, const UserInvariants& invariants, OrderFacts* facts);

  const ListAbstraction& alpha() const { return alpha_; }

  Word after_send(const engine::Automaton& owner, const Word& queue, MessageId message) override;
  std::vector<Word> after_dequeue(const engine::Automaton& owner, const Word& queue,
                                  std::size_t position) override;

  // Forgets the operations asked about so far. The caller must forget the answers.
  void start_over();
  // What the answers since then rest on.
  Grounds grounds(engine::Automata& automata) const;

 private:
  Shape without_unseen_orders(engine::Slot owner, Shape shape) const;
  bool invariants_allow(const engine::Automaton& owner, const Word& queue, std::size_t position,
                        const DequeueCase& outcome);

  ListAbstraction alpha_;
  const UserInvariants& invariants_;
  OrderFacts* facts_;
  std::vector<std::atomic<bool>> breakable_;  // By invariant.
};

}  // namespace plateau::abstraction
